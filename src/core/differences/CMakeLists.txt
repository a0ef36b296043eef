target_sources(
  n4mcl_objects
  PRIVATE calibrated_gradients.cpp
          columns.cpp
          derivative_check.cpp
          difference_gradients.cpp
          difference_steps.cpp
          directions.cpp
          joint_errors.cpp
          leaning.cpp
          line_difference.cpp
          noise.cpp
          noise_allowance.cpp
          noise_gauge.cpp
          noise_table.cpp
          noise_watch.cpp
          resolution.cpp
          step_ladder.cpp)
