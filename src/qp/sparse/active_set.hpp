// The primal-dual active-set method: hold a guessed set of constraints as equalities, then add all that are
// violated and drop all whose multipliers have the wrong sign. From a good guess it ends in a round or two,
// with exact slacks and multipliers. From a poor one it may wander, and then gives up.
#pragma once

#include <optional>

#include "qp/sparse/kkt_system.hpp"

namespace n4mcl::qp {

// A row is `below` or `above` when it is violated at its price.
enum class State : signed char { below = -2, at_lower, idle, at_upper, above };

class ActiveSet {
 public:
  enum class Effort { one_round, while_it_converges };

  ActiveSet(const ScaledProgram& program, KktSystem& system);

  std::span<State> states() { return states_; }
  // From the states, and from a point near which the answer is sought where it is not unique. If `point` is
  // now the solution, `implicit_equalities` gets the held inequalities that meet only to within rounding. If
  // not, its multipliers may prove a conflict. Any convexification is centred on `centre`.
  bool settle(Point& point, ConstSpan centre, Effort effort, Indices& implicit_equalities);
  // Factorises the system for the states.
  bool hold(ConstSpan centre);

 private:
  bool is_held(int constraint) const {
    return states_[constraint] == State::at_lower || states_[constraint] == State::at_upper;
  }
  double limit(int constraint) const {
    return states_[constraint] > State::idle ? program_.upper[constraint] : program_.lower[constraint];
  }
  double tolerance(int constraint) const { return program_.rounding[constraint] / 2 + step_noise_; }
  void place(Point& point) const;
  double find_residual(const Point& point);
  void correct(Point& point);
  std::optional<int> solve_and_revise(Point& point);
  bool is_wild(int round, int changes) const;
  void list_implicit_equalities(const Point& point, Indices& implicit_equalities) const;
  int revise(Point& point);
  State revised(int constraint, double value, double multiplier) const;
  bool release_blocker(Point& point);
  bool meets_held_rows(const Point& point) const;

  const ScaledProgram& program_;
  KktSystem& system_;
  std::vector<State> states_;
  linalg::Vector stiffness_;
  linalg::Vector residual_;
  linalg::Vector ray_;  // The last change of the multipliers.
  double step_size_ = 0;
  double step_noise_ = 0;      // The rounding error in a row's value.
  double dual_tolerance_ = 0;  // And in an entry of the gradient.
};

}  // namespace n4mcl::qp
