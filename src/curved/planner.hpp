#pragma once

#include <optional>

#include "core/monitor.hpp"
#include "curved/least_violation.hpp"

namespace n4mcl::curved {

struct Planner {
  Planner(core::Context& context, Models& models);

  bool plan(const core::Sample& x, double radius, double reach, double damp = 1);
  double reach = 1, damp = 1, extra = 0;
  void recentre();
  bool correct(const core::Sample& trial);
  void note_trial(const core::Sample& trial);
  void learn_step(ConstSpan step, bool at_once);
  void build_hessian();
  void set_limit(int constraint, double constant);
  bool solve(bool may_relax);
  bool relax();
  void set_margins();
  bool is_hard(int constraint) const {
    return held && constraint < mi && context.monitor.allowance(constraint + 1) == 0;
  }
  double violation(int constraint, double value) const {
    return constraint < mi ? std::max(0.0, value) : std::abs(value);
  }
  void forget();
 void blend(Span target);
 void set_box(double size);
 double box = 1; Vector trusted, used; double stiffness = 0; bool unsettled = true, strayed = false, replanning = false;

  core::Context& context;
  Models& models;
  int n, mi, m;
  QuadraticProgram program;
  QpSolver solver;
  std::optional<LeastViolation> least;
  SparseRows relinearised;
  Matrix unexplored;
  Vector estimates;  // constraint multipliers in W
  Vector first_step, first_multipliers, step, multipliers, guess, prices, weights, base, margins, tilts,
      excess, work, constants, push;
  std::vector<char> pinched;
  bool held = false, restoring = false, was_restoring = false, least_ready = false, pure = false,
       has_moved = false;
  bool steer = true;
  double radius = 1, floor = 1, gain = 0, sigma = 0;
  int explored = 0;
  const core::Sample* point = nullptr;
};

}  // namespace n4mcl::curved
