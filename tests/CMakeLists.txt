find_package(GTest REQUIRED)

# A GoogleTest program that sees the library's internals.
function(n4mcl_add_test name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE n4mcl_objects GTest::gtest_main)
  n4mcl_warnings(${name})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_subdirectory(support)
add_subdirectory(core)
add_subdirectory(linearised)
add_subdirectory(curved)
add_subdirectory(robustness)
add_subdirectory(interfaces)
add_subdirectory(simulators)
add_subdirectory(benchmark)
