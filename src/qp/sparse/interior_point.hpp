// Mehrotra's predictor-corrector method, which needs no guess and some ten or twenty factorisations.
//
// Each finite limit of an inequality is a *side*, sign (value - limit) + slack - excess = 0, with a
// multiplier between 0 and its price. The path is slack multiplier = excess (price - multiplier) = mu. A hard
// side has no excess, and a hard equality no sides.
#pragma once

#include "qp/sparse/active_set.hpp"

namespace n4mcl::qp {

class InteriorPoint {
 public:
  enum class Outcome { solved, infeasible, stalled };

  InteriorPoint(const ScaledProgram& program, KktSystem& system);

  // For a step of about this length, and multipliers of about these sizes.
  void start(double distance, ConstSpan multipliers);
  // From the solution of a program whose limits and rows were nearly the same.
  void start_near(ConstSpan step, ConstSpan multipliers);
  // Goes on until the duality gap is this share of the objective's terms. If the constraints conflict, it
  // names them.
  Outcome advance(double accuracy, Indices& conflict);

  const Point& point() const { return point_; }
  // The largest violation of a constraint, over the largest move.
  double infeasibility() const { return infeasibility_; }
  // Which constraints are on their way to their limits.
  void identify(std::span<State> states) const;

 private:
  struct Side {
    int constraint;
    double sign;
    double slack;
    double multiplier;
    double residual = 0;
    double stiffness = 0;
    double drift = 0;  // The change of the multiplier if the value stays as it is.
    double slack_change = 0;
    double multiplier_change = 0;
  };

  // The rest of a side that has a price. Those come first.
  struct Elastic {
    double excess;
    double headroom;  // The price less the multiplier.
    double excess_change = 0;
  };

  struct Lengths {
    double primal;
    double dual;
  };

  // In interior_start.cpp.
  double typical_multiplier(ConstSpan multipliers) const;
  double squared_miss(ConstSpan multipliers) const;
  template <class Slack>
  void list_sides(ConstSpan multipliers, double mu, Slack slack_of);
  void add_side(int constraint, double sign, double slack, double mu);

  void measure();
  bool finds_conflict(Indices& conflict);
  Lengths predict_and_correct();
  void watch_feasibility(double primal_length);
  double room(int constraint, double sign) const {
    return sign * ((sign > 0 ? program_.upper : program_.lower)[constraint] - point_.values[constraint]);
  }
  bool factorise();
  void find_direction(double mu, double correction);
  Lengths longest_step() const;
  double gap_after(Lengths lengths) const;
  void move(Lengths lengths);

  const ScaledProgram& program_;
  KktSystem& system_;
  Point point_;
  std::vector<Side> sides_;
  std::vector<Elastic> elastics_;
  linalg::Vector stiffness_;
  linalg::Vector drifts_;  // Summed over each constraint's sides.
  linalg::Vector direction_;
  double gap_ = 0;
  double gap_share_ = 0;
  double infeasibility_ = 0;
  double error_ = 0;
  double solve_tolerance_ = 0;
  int iterations_ = 0;
  int slow_steps_ = 0;
  int boosts_ = 0;
  bool is_warm_ = false;
};

}  // namespace n4mcl::qp
