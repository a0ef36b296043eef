option(N4MCL_BENCHMARK "Build n4mcl-benchmark, which needs NLopt and Ipopt" OFF)

# What needs no solver is always built and tested.
add_library(n4mcl_benchmark_parts STATIC
  measure/meter.cpp
  measure/statistics.cpp
  measure/trial.cpp
  measure/verdict.cpp
  problems/families.cpp
  problems/formula_parser.cpp
  problems/noise.cpp
  problems/problem_file.cpp
  problems/tape.cpp
  problems/variations.cpp)
target_include_directories(n4mcl_benchmark_parts PUBLIC .)
set_target_properties(n4mcl_benchmark_parts PROPERTIES POSITION_INDEPENDENT_CODE ON)
n4mcl_warnings(n4mcl_benchmark_parts)

add_library(n4mcl_bridge MODULE bridge.cpp)
target_link_libraries(n4mcl_bridge PRIVATE n4mcl_benchmark_parts)
n4mcl_warnings(n4mcl_bridge)

n4mcl_add_test(benchmark_tests problems_test.cpp measure_test.cpp)
target_link_libraries(benchmark_tests PRIVATE n4mcl_benchmark_parts)

if(NOT N4MCL_BENCHMARK)
  return()
endif()

find_package(PkgConfig)
if(PkgConfig_FOUND)
  pkg_check_modules(N4MCL_PEERS IMPORTED_TARGET nlopt ipopt)
endif()
if(NOT N4MCL_PEERS_FOUND)
  message(FATAL_ERROR "N4MCL_BENCHMARK needs pkg-config, NLopt and Ipopt. On Debian: "
                      "apt-get install pkg-config libnlopt-dev coinor-libipopt-dev")
endif()

add_executable(n4mcl-benchmark
  main.cpp
  options.cpp
  studies.cpp
  workers.cpp
  problems/network.cpp
  problems/sets.cpp
  report/contours.cpp
  report/iterates_figure.cpp
  report/profile_figure.cpp
  report/svg.cpp
  report/tables.cpp
  solvers/ipopt.cpp
  solvers/library.cpp
  solvers/nlopt.cpp)
target_include_directories(n4mcl-benchmark PRIVATE ${PROJECT_SOURCE_DIR}/fortran_interface)
target_link_libraries(n4mcl-benchmark PRIVATE n4mcl::n4mcl n4mcl_benchmark_parts n4mcl_dispatch n4mcl_thesis_problems
                                              PkgConfig::N4MCL_PEERS ${CMAKE_DL_LIBS})
n4mcl_warnings(n4mcl-benchmark)
