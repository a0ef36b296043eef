# After n4mcl_add_test, link a test with n4mcl_test_support to use these.
add_library(n4mcl_test_support STATIC noisy_models.cpp random_model.cpp trial.cpp)
target_include_directories(n4mcl_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(n4mcl_test_support PUBLIC GTest::gtest)
n4mcl_warnings(n4mcl_test_support)
