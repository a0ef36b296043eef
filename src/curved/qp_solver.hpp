// A dense dual active-set solver for quadratic programs, after Goldfarb and Idnani (1983). It adds to theirs
// a start from any guess at the active set, an indefinite Hessian (convexified, see WorkingSet), and rows
// that may be violated at a price, which in the dual is only a ceiling on their multipliers.
#pragma once

#include "curved/working_set.hpp"

namespace n4mcl::curved {

class QpSolver {
 public:
  QpSolver(int variables, int rows);

  // Needed whenever the Hessian or the rows have changed. `guess` may be empty, or multipliers().
  void factorise(QuadraticProgram& program, ConstSpan guess, Convexity convexity);
  // Starts from the last active set and its factors. False if the constraints conflict.
  bool solve(const QuadraticProgram& program);

  ConstSpan step() const { return step_; }
  ConstSpan multipliers() const { return multipliers_; }
  // After a failure: constraints that cannot hold together. After a success: inequalities and bounds that,
  // among themselves, do so only to within rounding.
  std::span<const int> conflict() const { return conflict_; }
  // The fall of the objective, on the active set and within this radius, that independent errors of these
  // sizes in the gradient's entries could hide.
  double gain_from(ConstSpan errors, double radius) const;
  bool is_convexified() const { return set_.is_convexified(); }
  int members() const { return length(set_.droppable()); }
  // Constraints added and dropped since the factorisation.
  int changes() const { return changes_; }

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

  static Interval multiplier_range(const QuadraticProgram& program, Member member);
  static double limit(const QuadraticProgram& program, Member member);

  bool locate_guess(const QuadraticProgram& program);
  void meet_equalities(const QuadraticProgram& program);
  void meet_equalities_again(const QuadraticProgram& program);
  void meet_droppable_members(const QuadraticProgram& program, Span coordinates);
  void minimise_on_members(const QuadraticProgram& program);
  bool drop_misplaced_members(const QuadraticProgram& program);
  void tidy(const QuadraticProgram& program);
  void list_candidates(const QuadraticProgram& program);
  Member most_violated(const QuadraticProgram& program, double slack = 0) const;
  void clear_rounding(const QuadraticProgram& program);
  bool enforce(const QuadraticProgram& program, Member entering);
  Blocker find_blocker(const QuadraticProgram& program, double sign, double noise) const;
  bool excuse(const QuadraticProgram& program, Member entering, double violation, bool is_conflict);
  void list_conflict(const QuadraticProgram& program, Member entering);
  void drop(int place, double multiplier);
  void price_equalities(const QuadraticProgram& program);

  WorkingSet set_;
  Vector step_;
  Vector multipliers_;
  Vector recentring_;  // Added to the gradient: see WorkingSet::orthonormalise.
  Vector image_;
  Vector direction_;
  Vector rates_;  // Of the members' multipliers, against the entering one.
  linalg::SmallVector<State> states_;
  Indices candidates_;
  Indices conflict_;
  int changes_ = 0;
  double floor_ = 0;
  double force_ = 0;  // The largest pull of the objective within the bounds.
  bool is_tidy_ = true;
};

}  // namespace n4mcl::curved
