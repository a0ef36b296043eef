target_sources(n4mcl_objects PRIVATE
  convexification.cpp curvature.cpp curved_method.cpp elimination.cpp lagrangian.cpp least_violation.cpp
  margins.cpp merit.cpp models.cpp planner.cpp probes.cpp qp_entering.cpp
  qp_solver.cpp recentring.cpp search.cpp
  secant_update.cpp subproblem.cpp violation.cpp working_set.cpp)
