n4mcl_add_test(thesis_problems_test thesis_problems_test.cpp)
target_link_libraries(thesis_problems_test PRIVATE n4mcl_thesis_problems)

set(valley ${PROJECT_SOURCE_DIR}/simulators/dispatch/valley.m)
add_executable(dispatch_test case_file_test.cpp command_test.cpp power_flow_test.cpp solve_test.cpp)
target_include_directories(dispatch_test PRIVATE ..)
target_compile_definitions(dispatch_test PRIVATE N4MCL_VALLEY_CASE="${valley}")
target_link_libraries(dispatch_test PRIVATE n4mcl_dispatch GTest::gtest_main)
n4mcl_warnings(dispatch_test)
add_test(NAME dispatch_test COMMAND dispatch_test)

# Compiled with the tests so that it is linted and cannot rot; only clang can link it.
add_library(case_file_fuzzer OBJECT case_file_fuzzer.cpp)
target_include_directories(case_file_fuzzer PRIVATE ..)
target_link_libraries(case_file_fuzzer PRIVATE n4mcl_case_reader)
n4mcl_warnings(case_file_fuzzer)

add_test(NAME dispatch_json COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:n4mcl-dispatch> -DCASE=${valley}
                                    -P ${CMAKE_CURRENT_SOURCE_DIR}/dispatch_json_test.cmake)
add_test(NAME thesis_driver COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:n4mcl-thesis>
                                    -P ${CMAKE_CURRENT_SOURCE_DIR}/thesis_driver_test.cmake)
add_test(NAME dispatch_interrupt COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/interrupt_test.sh $<TARGET_FILE:n4mcl-dispatch> ${valley})
