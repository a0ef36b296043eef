// The linear program of an iteration (IV.I.2.1): the centre z of the linearised slice,
//
//     maximise mu  subject to  slack_k - sign_k a_k'(z - x) >= unit_k mu  for each row k,
//
// within the bounds and the move limits. Its variables are the steps over their limits, then mu.
#pragma once

#include <optional>

#include "linearised/fmclcb_basis_change.hpp"
#include "linearised/fmclfd_distance.hpp"

namespace n4mcl::linearised {

class CentreProgram {
 public:
  CentreProgram(const core::Context& context, const core::Sample& point, const core::Gradients& gradients,
                const Distance& distance);

  // Step 0: linearises the terms of I(x) at x, and solves from the basis of the previous step 0.
  bool solve(const MoveLimits& limits);
  // Adds a linearisation of a term, given by its gradient and its slack at x, and solves again. False if it
  // does not cut off z, or if the program fails.
  bool cut(int term, ConstSpan gradient, double slack);
  // Shifts the constraints' rows to agree with their true values at z, and solves again. Not after a cut.
  bool shift_to(const core::Sample& centre);
  // The next step 0 starts from the slacks, with every term that is within reach.
  void forget() { has_memory_ = false; }

  ConstSpan centre() const { return centre_; }
  double value() const { return basis_.values()[margin_column()]; }
  bool has_row_for(int term) const { return is_linearised_[term] != 0; }
  int rows() const { return program_.rows(); }

  // Of step 0, one a function, signed as in DUAL: the combination of gradients that bounds mu.
  ConstSpan weights() const { return weights_; }
  // Whether the goals have a part in that bound.
  bool prices_goals() const { return prices_goals_; }
  // The inequalities that together left step 0 no room inside them, if any did.
  std::span<const int> obstacles() const { return obstacles_; }

 private:
  struct Row {
    int term;
    double norm;  // By which it was divided.
  };

  int margin_column() const { return context_.problem.variables; }
  Solution open();
  void set_bounds();
  double resting_place(int variable) const;
  bool is_within_reach(const Term& term) const;
  double usable_slack(const Term& term) const;
  void linearise(int term);
  void add_row(int term, double slack);
  void start_basis();
  Solution optimise();
  std::optional<int> most_violated_term() const;
  void read_centre();
  void read_duals();
  void remember_basis();
  void blame(int row);

  const core::Context& context_;
  const core::Sample& point_;
  const core::Gradients& gradients_;
  const Distance& distance_;
  LinearProgram program_;
  Basis basis_;
  std::vector<Row> rows_;
  std::vector<char> is_linearised_;  // One a term.
  Vector limits_;
  Vector origins_;  // One a function: the value of its linearisation at x.
  Vector coefficients_;
  Vector centre_;
  Vector step_;
  Vector conflict_;
  Vector weights_;
  bool prices_goals_ = false;
  std::vector<int> obstacles_;
  bool is_lenient_ = false;  // No flat term is asked for more slack than it has at x.

  // The optimal basis of the previous step 0.
  bool has_memory_ = false;
  std::vector<char> was_tight_;  // One a key of a term.
  std::vector<int> basic_columns_;
  std::vector<int> heads_;
};

}  // namespace n4mcl::linearised
