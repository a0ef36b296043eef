target_sources(
  n4mcl_objects
  PRIVATE channel.cpp
          derivative_check.cpp
          difference_gradients.cpp
          directions.cpp
          iteration_table.cpp
          line_slopes.cpp
          linear_functions.cpp
          log.cpp
          monitor.cpp
          optimality.cpp
          simulator.cpp
          step_ladder.cpp)
