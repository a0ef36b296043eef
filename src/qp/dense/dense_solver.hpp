// A dense dual active-set solver for quadratic programs, after Goldfarb and Idnani (1983). It adds to theirs
// a start from any guess at the active set, an indefinite Hessian (convexified, see WorkingSet), and rows
// that may be violated at a price, which in the dual is only a ceiling on their multipliers.
#pragma once

#include "qp/dense/working_set.hpp"

namespace n4mcl::qp {

class DenseSolver final : public Solver {
 public:
  DenseSolver(int variables, int rows);

  void factorise(Program& program, ConstSpan guess, Convexity convexity) override;
  void change_rows(Program& program, ConstSpan guess, Convexity convexity) override {
    factorise(program, guess, convexity);
  }
  bool solve(const Program& program) override;
  bool correct(const Program& program) override { return solve(program); }
  double gain_from(ConstSpan errors, double radius) override;
  bool is_convexified_amiss() const override;

 private:
  // No digit is left of a step this many times longer than the bounds allow.
  static constexpr double plausible_distance = 100;

  enum class State : char { outside, member, excused };

  struct Interval {
    double lowest;
    double highest;
  };

  // The first member whose multiplier reaches an end of its range, as the entering one moves.
  struct Blocker {
    int place = -1;
    double distance = linalg::infinity;
    double end = 0;
  };

  static Interval multiplier_range(const Program& program, Member member);
  static double limit(const Program& program, Member member);

  bool locate_guess(const Program& program);
  void meet_equalities(const Program& program);
  void meet_equalities_again(const Program& program);
  void meet_droppable_members(const Program& program, Span coordinates);
  void minimise_on_members(const Program& program);
  bool drop_misplaced_members(const Program& program);
  void tidy(const Program& program);
  void list_candidates(const Program& program);
  Member most_violated(const Program& program) const;
  void clear_rounding(const Program& program);
  bool enforce(const Program& program, Member entering);
  Blocker find_blocker(const Program& program, double sign, double noise) const;
  bool excuse(const Program& program, Member entering, double violation, bool is_conflict);
  void list_conflict(const Program& program, Member entering);
  void drop(int place, double multiplier);
  void price_equalities(const Program& program);

  WorkingSet set_;
  Vector recentring_;  // Added to the gradient: see WorkingSet::orthonormalise.
  Vector image_;
  Vector direction_;
  Vector rates_;  // Of the members' multipliers, against the entering one.
  linalg::SmallVector<State> states_;
  Indices candidates_;
  double floor_ = 0;
  double largest_gradient_ = 0;  // The largest gradient of the objective within the bounds.
  bool is_tidy_ = true;
};

}  // namespace n4mcl::qp
