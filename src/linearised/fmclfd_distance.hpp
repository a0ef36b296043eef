// FMCLFD: the F-distance of a point t from the boundary of the slice E(x), whose centre an iteration seeks:
//
//     d(t, x) = min over the terms of  (level - sign c(t)) / unit.
//
// With f as the goal, at the level f(x), this is the normalised distance of IV.I.3 divided by P0. With the
// constraints as goals, at the level of the worst violation, it is that of the search for a feasible point.
#pragma once

#include "linearised/domain.hpp"
#include "linearised/move_limits.hpp"

namespace n4mcl::linearised {

// One side of one function.
struct Term {
  enum class Role {
    goal,  // To be lowered.
    held,  // To be kept, with a margin in proportion to the progress of the goals.
    flat,  // To be kept, with no margin: the polyhedron B, pinned equalities, conceded inequalities.
  };

  double slack(double value) const { return level - sign * value; }
  double margin(double term_slack) const {
    if (unit > 0) return term_slack / unit;
    return term_slack < 0 ? -linalg::infinity : linalg::infinity;
  }
  // Names the term from one iteration to the next; less than twice the number of functions.
  int key() const { return 2 * function + static_cast<int>(sign < 0); }

  int function;
  double sign;
  Role role;
  double level;
  double unit;
  double reserve = 0;  // The part of the slack that the linear program leaves unused.
};

class Distance {
 public:
  Distance(const core::Context& context, const core::Sample& point, const core::Gradients& gradients)
      : context_(context), point_(point), gradients_(gradients) {}

  // For lowering f within the domain, which contains the point.
  void aim_at_objective(const Domain& domain, const MoveLimits& limits);
  // For entering the domain, by lowering the largest excess over weight.
  void aim_at_domain(const Domain& domain, const MoveLimits& limits, core::ConstSpan weights);

  // At a sample whose terms are all known.
  double at(const core::Sample& sample) const;
  // Ranked by their margins at x, as in IV.I.2.2 a, the goals last.
  std::span<const Term> terms() const { return terms_; }
  // The distance at which every goal is met; infinite for f.
  double enough() const { return enough_; }

 private:
  bool is_flat(int function, const Domain& domain) const;
  void hold(int function, const Domain& domain, const MoveLimits& limits, double tilt);
  void hold_flat(int function, const MoveLimits& limits);
  void add_sides(Term term, double lower, double upper);
  void rank();

  const core::Context& context_;
  const core::Sample& point_;
  const core::Gradients& gradients_;
  std::vector<Term> terms_;
  double enough_ = linalg::infinity;
};

}  // namespace n4mcl::linearised
