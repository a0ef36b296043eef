// FMCLCB: a basis of a linear program with its explicit inverse, and the change from one basis to the next.
//
// A variable outside the basis may stand anywhere, not only on a bound. One that stands beyond a bound, in
// the basis or not, is taken to have had that bound moved out to it; FMCLPB moves such bounds back.
#pragma once

#include <utility>

#include "linalg/lapack.hpp"
#include "linearised/linear_program.hpp"

namespace n4mcl::linearised {

class Basis {
 public:
  static constexpr int none = -1;

  // Where a move ends: `position` holds the basic variable that meets a bound, if one does.
  struct Obstacle {
    int position = none;
    double length = 0;
    bool is_upper = false;
  };

  explicit Basis(const LinearProgram& program) : program_(program) {}

  // Starts from the slacks, with x at rest.
  void start_from_slacks();
  // The same, but with `variable` in the place of the slack of the first row that it meets as it rises. So
  // every row in which it has a positive entry holds.
  void start_feasibly_with(int variable);
  // Starts from these variables, the others on the bounds that their reduced costs favour. False, with the
  // basis of no use, unless they make one that is well conditioned.
  bool start_from(std::span<const int> variables);
  // Takes in the program's newest row, with its slack basic.
  void extend();
  // Removes the rounding that updates have left in the values and reduced costs.
  void refine();

  // Prepares a move of a nonbasic variable, up (+1) or down (-1), and finds how far it can go, at most
  // `length`, before a basic variable meets a bound.
  Obstacle aim(int variable, double direction, double length);
  // Makes that move.
  void advance(double length);
  // By how much the variable at this position falls when each variable rises by one.
  ConstSpan tableau_row(int position);
  // Pivots. False if the inverse was due to be recomputed and the basis proved singular.
  bool exchange(int position, int entering);

  const LinearProgram& program() const { return program_; }
  int position_of(int variable) const { return positions_[variable]; }
  bool is_basic(int variable) const { return positions_[variable] != none; }
  ConstSpan values() const { return values_; }
  double reduced_cost(int variable) const { return reduced_costs_[variable]; }
  // The row's multiplier, not negative at an optimum.
  double dual(int row) const { return -reduced_costs_[program_.slack(row)]; }
  // How far a variable is from its bound on the side of `direction`; negative beyond it.
  double room(int variable, double direction) const {
    return direction > 0 ? program_.upper[variable] - values_[variable]
                         : values_[variable] - program_.lower[variable];
  }
  // The largest of the entries that are tied, or when wary the one that stands for the least variable.
  template <class IsTied, class VariableOf>
  int choose_pivot(ConstSpan entries, IsTied is_tied, VariableOf variable_of) const;
  // After a long run of moves of no length, choices fall on the least index, which cannot cycle (Bland).
  bool is_wary() const { return idle_moves_ > program_.variables(); }
  // How many there have been since this was last asked.
  int take_pivots() { return std::exchange(pivots_, 0); }

 private:
  linalg::Block inverse() { return storage_.block(0, 0, linalg::length(heads_), linalg::length(heads_)); }
  void make_room();
  void place(std::span<const int> variables);
  bool factor();
  void refine_values();
  void refine_reduced_costs();
  void load_column(int variable);

  const LinearProgram& program_;
  std::vector<int> heads_;      // The variable at each position.
  std::vector<int> positions_;  // The position of each variable, or none.
  linalg::Matrix storage_;      // The inverse, with room to grow.
  linalg::lapack::Inverter inverter_;
  Vector values_;
  Vector reduced_costs_;
  Vector column_;  // The inverse times the column of variable column_of_.
  Vector row_;     // The tableau row of position row_of_.
  Vector work_;
  int column_of_ = none;
  int row_of_ = none;
  double direction_ = 0;
  int updates_ = 0;
  int idle_moves_ = 0;
  int pivots_ = 0;
};

// An entry of the tableau below this is taken for a zero that rounding has spoilt, as in a dependent row.
inline constexpr double least_pivot = 1e-10;

template <class IsTied, class VariableOf>
int Basis::choose_pivot(ConstSpan entries, IsTied is_tied, VariableOf variable_of) const {
  int chosen = none;
  double largest = 0;
  for (int index = 0; index < linalg::length(entries); ++index) {
    if (std::abs(entries[index]) > largest && is_tied(index)) {
      chosen = index;
      largest = std::abs(entries[index]);
    }
  }
  if (chosen == none || !is_wary()) return chosen;
  constexpr double least_share = 1e-3;  // Even so, a pivot far below the best would spoil the inverse.
  for (int index = 0; index < linalg::length(entries); ++index) {
    const bool is_large = std::abs(entries[index]) >= least_share * largest;
    if (is_large && variable_of(index) < variable_of(chosen) && is_tied(index)) chosen = index;
  }
  return chosen;
}

}  // namespace n4mcl::linearised
