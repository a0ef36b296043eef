# A project of its own, built against the installed package:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=/where/n4mcl/is && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.22)
project(n4mcl_fortran_examples LANGUAGES Fortran)
find_package(n4mcl 1.0 REQUIRED)
enable_testing()

function(add_example name source optimum)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE n4mcl::n4mcl)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "f = ${optimum}" FAIL_REGULAR_EXPRESSION STOP)
endfunction()

add_example(hs71_fortran77 hs71.f 17.014)
add_example(hs71_modern hs71_modern.f90 17.014)
add_example(reverse reverse.f 16.000)
add_example(bounds_only bounds_only.f 30.000)
add_example(sparse sparse.f 100.000)

find_package(MPI COMPONENTS Fortran)
if(MPI_FOUND)
  add_executable(mpi_blocks mpi_blocks.f)
  target_link_libraries(mpi_blocks PRIVATE n4mcl::n4mcl MPI::MPI_Fortran)
endif()
