// A function's Hessian B on a few variables, as a dense matrix.
#pragma once

#include <memory>

#include "curved/storage.hpp"
#include "qp/hessian.hpp"

namespace n4mcl::curved {

class BlockMemory {
 public:
  void reset(ConstSpan diagonal);
  // Makes room for more variables. The old ones go to `places`, and the new ones start from zero.
  void embed(std::span<const int> places, int size);

  // By the bold update. `residual` is change - B step.
  void learn(ConstSpan step, ConstSpan residual, bool is_quadratic, double noise = 0);
  // Among thousands of blocks, the bold update is wild in some at every step. This keeps a steady estimate
  // beside it, and B is whichever has lately predicted better.
  void learn_with_rival(ConstSpan step, ConstSpan change, bool is_quadratic, double noise);

  void multiply(ConstSpan vector, Span product) const;
  void find_diagonal(Span entries) const;
  void rescale(ConstSpan factors);
  void add_to(qp::Hessian& sum, std::span<const int> variables, double weight) const {
    sum.add_block(variables, block_, weight);
  }
  // From 1 if the matrix is positive semidefinite to -1 if it is negative.
  double convexity() const;

 private:
  struct Rivalry {
    Matrix other;
    Matrix unexplored;
    double lead = 0;  // Of the bold estimate: a fading sum of the logarithms of the two errors' ratios.
    bool is_bold_in_use = false;
  };

  Matrix block_;
  std::unique_ptr<Rivalry> rivalry_;
};

}  // namespace n4mcl::curved
