n4mcl_add_test(core_test call_test.cpp channel_test.cpp derivative_check_test.cpp differences_test.cpp
               noise_test.cpp scales_test.cpp)
target_link_libraries(core_test PRIVATE n4mcl_test_support)
