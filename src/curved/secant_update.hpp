// Two ways to keep a symmetric matrix B, on a function's own variables, that learns B step = change.
#pragma once

#include "curved/storage.hpp"

namespace n4mcl::curved {

// A small dense matrix.
class BlockMemory {
 public:
  void reset(ConstSpan diagonal);
  // Makes room for more variables. The old ones go to `places`, and the new ones start from zero.
  void embed(std::span<const int> places, int size);
  // `residual` is change - B step.
  void learn(ConstSpan step, ConstSpan residual, bool is_quadratic, double noise = 0);
  void multiply(ConstSpan vector, Span product) const;
  void find_diagonal(Span entries) const;
  void rescale(ConstSpan factors);
  void add_to(Matrix& sum, std::span<const int> variables, double weight) const;
  // From 1 if the matrix is positive semidefinite to -1 if it is negative.
  double convexity() const;

 private:
  bool learn_by_bfgs(ConstSpan step, ConstSpan residual, double rival_term);

  Matrix block_;
};

// A diagonal plus one rank-one term for each of the last few pairs.
class PairMemory {
 public:
  void reset(ConstSpan diagonal);
  // `old_step` is room as long as `step`.
  void learn(ConstSpan step, ConstSpan change, Span old_step);
  void multiply(ConstSpan vector, Span product) const;
  void find_diagonal(Span entries) const;
  void rescale(ConstSpan factors);
  // `scratch` is as long as a column of `sum`.
  void add_to(Matrix& sum, std::span<const int> variables, double weight, Span scratch) const;

 private:
  struct Pair {
    // In single precision: rebuilding needs no more digits, and a thousand dense functions need the room.
    std::vector<float> step;
    std::vector<float> change;
    Vector term;
    double weight = 0;
  };

  Vector diagonal_;
  std::vector<Pair> pairs_;  // Oldest first.
  int count_ = 0;
};

}  // namespace n4mcl::curved
