add_library(n4mcl_case_reader STATIC
  cost.cpp
  islands.cpp
  matpower/builtins.cpp
  matpower/case_file.cpp
  matpower/columns.cpp
  matpower/costs.cpp
  matpower/elements.cpp
  matpower/encoding.cpp
  matpower/expression.cpp
  matpower/matrix.cpp
  matpower/skipping.cpp
  matpower/statements.cpp
  matpower/tokens.cpp)
target_include_directories(n4mcl_case_reader PUBLIC ..)
n4mcl_warnings(n4mcl_case_reader)

add_library(n4mcl_dispatch STATIC
  command.cpp
  json_report.cpp
  power_flow.cpp
  problem.cpp
  solution.cpp
  solve.cpp
  start.cpp
  text_report.cpp)
target_link_libraries(n4mcl_dispatch PUBLIC n4mcl_case_reader n4mcl::n4mcl)
n4mcl_warnings(n4mcl_dispatch)

add_executable(n4mcl-dispatch main.cpp)
target_link_libraries(n4mcl-dispatch PRIVATE n4mcl_dispatch)
n4mcl_warnings(n4mcl-dispatch)

install(TARGETS n4mcl-dispatch)
install(FILES valley.m DESTINATION ${CMAKE_INSTALL_DATADIR}/n4mcl)
