find_package(GTest QUIET)
if(NOT GTest_FOUND)
  message(NOTICE "GoogleTest was not found, so the tests are left out. tests/run installs it and runs them.")
  return()
endif()

# The tests' own code gains nothing from optimisation, which would take half of the build's time.
set(no_optimisation $<$<AND:$<CONFIG:Release>,$<COMPILE_LANG_AND_ID:CXX,GNU,Clang>>:-O0>)

# A GoogleTest program that sees the library's internals.
function(n4mcl_add_test name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE n4mcl_objects GTest::gtest_main)
  target_compile_options(${name} PRIVATE ${no_optimisation})
  n4mcl_warnings(${name})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# A script that works in a temporary folder outside the checkout, on what it or this build installs.
function(add_script_test name script)
  add_test(NAME ${name} COMMAND bash ${script})
  set_tests_properties(${name} PROPERTIES LABELS packaging SKIP_RETURN_CODE 77 ENVIRONMENT
    "N4MCL_SOURCE=${PROJECT_SOURCE_DIR};N4MCL_BINARY=${PROJECT_BINARY_DIR};CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER};FC=${CMAKE_Fortran_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endfunction()

add_subdirectory(support)
add_subdirectory(qp)
add_subdirectory(core)
add_subdirectory(linearised)
add_subdirectory(curved)
add_subdirectory(robustness)
add_subdirectory(journal)
add_subdirectory(interfaces)
add_subdirectory(packaging)
add_subdirectory(python)
add_subdirectory(simulators)
add_subdirectory(benchmark)
