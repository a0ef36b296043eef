target_sources(
  n4mcl_objects
  PRIVATE channel.cpp
          constant_functions.cpp
          iteration_table.cpp
          linear_functions.cpp
          log.cpp
          lookahead.cpp
          monitor.cpp
          optimality.cpp
          scales.cpp
          simulator.cpp
          start_lengths.cpp
          vocabulary.cpp)
add_subdirectory(differences)
