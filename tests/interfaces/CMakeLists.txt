# These tests link the shared library, as a caller does.
function(add_caller name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE n4mcl::n4mcl)
  target_compile_options(${name} PRIVATE ${no_optimisation})
  n4mcl_warnings(${name})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_caller(entries_test bounded_entry_test.cpp caller.cpp entries_test.cpp sparse_entries_test.cpp)
target_include_directories(entries_test PRIVATE ${PROJECT_SOURCE_DIR}/fortran_interface)
target_link_libraries(entries_test PRIVATE GTest::gtest_main)

add_caller(cpp_interface_test cpp_interface_test.cpp)
target_link_libraries(cpp_interface_test PRIVATE GTest::gtest_main)

add_caller(threads_test threads_test.cpp)
target_link_libraries(threads_test PRIVATE GTest::gtest_main Threads::Threads)
set_tests_properties(threads_test PROPERTIES LABELS threads)

add_caller(c_interface_test c_interface_test.c)
target_compile_definitions(c_interface_test PRIVATE EXPECTED_VERSION="${PROJECT_VERSION}")

add_caller(fortran77_test fortran77_test.f)
add_caller(block_test block_test.f)
add_caller(module_test module_test.f90)
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  set(strict -ffpe-trap=invalid,zero,overflow -fcheck=all -fimplicit-none -Wno-unused-dummy-argument)
  target_compile_options(fortran77_test PRIVATE ${strict})
  target_compile_options(block_test PRIVATE ${strict})
  target_compile_options(module_test PRIVATE ${strict} -std=f2008)
endif()

add_test(NAME names_agree COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR}
                                  -P ${CMAKE_CURRENT_SOURCE_DIR}/names_agree.cmake)

# The packaging tests build the examples against the installed package. Here they meet the warnings and linters.
add_library(examples_compile OBJECT ${PROJECT_SOURCE_DIR}/src/examples/hs71.c
                                    ${PROJECT_SOURCE_DIR}/src/examples/hs71.cpp)
target_link_libraries(examples_compile PRIVATE n4mcl::n4mcl)
n4mcl_warnings(examples_compile)
