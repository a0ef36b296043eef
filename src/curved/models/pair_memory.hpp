// A function's Hessian B on many variables: a diagonal, updated with the last few pairs of a step and the
// change of the gradient. The updates are BFGS if the pairs agree that the function is convex, or concave,
// and symmetric rank-one otherwise.
#pragma once

#include "curved/storage.hpp"
#include "qp/hessian.hpp"

namespace n4mcl::curved {

class PairMemory {
 public:
  void reset(ConstSpan diagonal);
  // `room` is as long as `step`.
  void learn(ConstSpan step, ConstSpan change, Span room);
  void multiply(ConstSpan vector, Span product) const;
  void find_diagonal(Span entries) const;
  void rescale(ConstSpan factors);
  void add_to(qp::Hessian& sum, std::span<const int> variables, double weight) const;

 private:
  struct Pair {
    // In single precision: rebuilding needs no more digits, and a thousand dense functions need the room.
    std::vector<float> step;
    std::vector<float> change;
    int sign;  // Of the curvature along the step, if that is clear.
  };

  // weight vector vector'
  struct Term {
    linalg::Vector vector;
    double weight;
  };

  int common_sign() const;
  void update_diagonal(ConstSpan step, ConstSpan change, double foreseen);
  void apply(const Pair& pair, Span step);

  linalg::Vector first_diagonal_;
  linalg::Vector diagonal_;
  std::vector<Pair> pairs_;  // Oldest first.
  std::vector<Term> terms_;
  int sign_ = 0;          // Zero under rank-one updates.
  double stiffness_ = 1;  // The share that the diagonal gets of its usual size.
};

}  // namespace n4mcl::curved
