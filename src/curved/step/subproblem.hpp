// An iteration's QP: the linearised constraints within the bounds and the trust region, and what to do if
// they conflict.
#pragma once

#include <optional>

#include "curved/step/boundary_fractions.hpp"
#include "curved/step/least_violation.hpp"

namespace n4mcl::curved {

// What a step is for.
enum class Aim {
  optimality,  // It meets the linearised constraints, to within the tolerance on equalities.
  steered,     // It violates them least, and the objective chooses among such steps.
  feasibility  // It violates them least: feasibility restoration.
};

class Subproblem {
 public:
  Subproblem(const core::Context& context, Models& models, const Violation& violation);

  void centre(const core::Sample& iterate, double radius);
  // The constraint reads constant + row'd <= 0, or = 0. An inequality also gets a margin for rounding.
  void set_constant(int constraint, double constant) {
    constants_[constraint] = constant;
    const int index = program_.variables() + constraint;
    program_.upper[index] = -constant - rounding_margin(constraint);
    if (!violation_.is_inequality(constraint)) program_.lower[index] = -constant;
  }
  double value(int constraint, ConstSpan move) const {
    return constants_[constraint] + (*program_.rows)[constraint].dot(move);
  }
  double rounding_margin(int constraint) const {
    return wants_margin(constraint) ? rounding_margins_[constraint] : 0;
  }
  // Asks no more margin of a held inequality than it has, so that the zero step is allowed.
  void settle_for_present_slack();
  // An inequality is an implicit equality when others leave it no room, not even for rounding.
  bool is_implicit_equality(int constraint) const { return implicit_equalities_[constraint] != 0; }
  bool wants_margin(int constraint) const {
    return violation_.is_inequality(constraint) && !is_implicit_equality(constraint);
  }

  BoundaryFractions& fractions() { return fractions_; }
  // Whether the limit on a variable's move on that side comes from its bound, and not from the trust region.
  bool is_bound(const core::Sample& iterate, int variable, bool is_upper) const {
    return std::abs(room(iterate, variable, is_upper)) <= radius_;
  }

  qp::Program& program() { return program_; }
  void factorise(ConstSpan guess, qp::Convexity convexity);
  void change_rows(ConstSpan guess, qp::Convexity convexity) {
    solver_->change_rows(program_, guess, convexity);
  }

  // Each leaves `step` alone when it fails.
  bool solve(Step& step);
  // After solve has failed: solves the elastic QP, and sets aim().
  bool solve_elastic(Step& step, bool may_steer, bool continues);
  // Until the next centre, steps are corrections of the last one.
  void begin_corrections();
  // With new constants, for the same aim.
  bool solve_again(Step& step);

  // See qp::Solver::gain_from.
  double gain_from(ConstSpan errors) const { return solver_->gain_from(errors, radius_); }
  // Of the active set, since the last factorisation.
  int changes() const { return solver_->changes(); }
  Aim aim() const { return aim_; }
  bool is_blocked_by_the_trust_region() const;
  bool is_convexified_amiss() const { return solver_->is_convexified_amiss(); }

 private:
  struct Remainder {
    bool is_tolerable = true;
    double weighted = 0;
  };

  double room(const core::Sample& iterate, int variable, bool is_upper) const {
    return fractions_.room(variable, iterate.x[variable], is_upper) / models_.scales()[variable];
  }
  void set_trust_region(double radius);
  bool find_least_violation();
  bool drop_margins(std::span<const int> conflict);
  Remainder settle_for_least_violation();
  void find_implicit_equalities();
  void finish_elastic(Step& step);

  const core::Context& context_;
  Models& models_;
  const Violation& violation_;
  BoundaryFractions fractions_;
  qp::Program program_;
  std::unique_ptr<qp::Solver> solver_;
  std::optional<LeastViolation> least_;
  const core::Sample* iterate_ = nullptr;
  Vector constants_;
  Vector rounding_margins_;
  linalg::SmallVector<char> implicit_equalities_;
  double radius_ = 1;
  bool is_correcting_ = false;
  Aim aim_ = Aim::optimality;
};

}  // namespace n4mcl::curved
