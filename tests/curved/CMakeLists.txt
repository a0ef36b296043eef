n4mcl_add_test(curved_test linalg_test.cpp method_test.cpp models_test.cpp qp_test.cpp)
target_link_libraries(curved_test PRIVATE n4mcl_test_support)
