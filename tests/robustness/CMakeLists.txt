n4mcl_add_test(robustness_test endings_test.cpp hard_kinds_test.cpp noise_test.cpp simulators_test.cpp
               noisy_scales_test.cpp pattern_test.cpp verdicts_test.cpp)
if(N4MCL_HAS_EIGEN)
  target_sources(robustness_test PRIVATE large_test.cpp)
endif()
# These two are programs of their own: one replaces operator new, the other is built for ThreadSanitizer.
n4mcl_add_test(memory_test memory_test.cpp counted_new.cpp)
n4mcl_add_test(reentrancy_test reentrancy_test.cpp)
set_tests_properties(reentrancy_test PROPERTIES LABELS threads)

foreach(test robustness_test memory_test reentrancy_test)
  target_link_libraries(${test} PRIVATE n4mcl_test_support)
endforeach()
