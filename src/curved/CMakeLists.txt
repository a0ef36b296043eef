target_sources(n4mcl_objects PRIVATE convexification.cpp elimination.cpp curvature.cpp curved_method.cpp least_violation.cpp
  models.cpp planner.cpp qp_solver.cpp secant_update.cpp working_set.cpp)
