// The linear program of an iteration (IV.I.2.1): the centre z of the linearised slice,
//
//     maximise mu  subject to  slack_k - sign_k a_k'(z - x) >= unit_k mu  for each row k,
//
// within the bounds and the move limits. Its variables are the steps over their limits, then mu.
#pragma once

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
  // The next step 0 starts from the slacks, with every term linearised.
  void forget() { has_memory_ = false; }

  ConstSpan centre() const { return centre_; }
  double value() const { return basis_.values()[margin_column()]; }
  bool has_row_for(int term) const { return is_linearised_[term] != 0; }
  int rows() const { return program_.rows(); }
  int pivots() const { return basis_.pivots(); }

  // Of step 0, one a function, signed as in DUAL: the combination of gradients that bounds mu.
  ConstSpan weights() const { return weights_; }
  // The part that the goals have in that bound, from 0 to 1.
  double goal_share() const { return goal_share_; }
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
  double usable_slack(const Term& term) const;
  void linearise(int term);
  void add_row(int term, double slack);
  void start_basis();
  Solution add_violated_terms();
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
  Vector coefficients_;
  Vector centre_;
  Vector step_;
  Vector conflict_;
  Vector weights_;
  double goal_share_ = 0;
  std::vector<int> obstacles_;
  bool is_lenient_ = false;  // No flat term is asked for more slack than it has at x.

  // The optimal basis of the previous step 0.
  bool has_memory_ = false;
  std::vector<char> was_tight_;  // One a key of a term.
  std::vector<int> basic_columns_;
  std::vector<int> heads_;
};

}  // namespace n4mcl::linearised
