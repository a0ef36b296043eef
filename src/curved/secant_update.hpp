// The two ways to keep a symmetric matrix B that learns B step = change. Both work on a function's own
// variables.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::curved {

// A small dense matrix.
class BlockMemory {
 public:
  void reset(linalg::ConstSpan diagonal);
  // Makes room for more variables. The old ones go to `places`, and the new ones start from zero.
  void embed(std::span<const int> places, int size);
  // `residual` is change - B step.
  void learn(linalg::ConstSpan step, linalg::ConstSpan residual);
  void multiply(linalg::ConstSpan vector, linalg::Span product) const;
  void add_to(linalg::Matrix& sum, std::span<const int> variables, double weight) const;
  // From 1 if the matrix is positive semidefinite to -1 if it is negative.
  double convexity() const;

 private:
  linalg::Matrix block_;
};

// A diagonal plus one rank-one term for each of the last few pairs.
class PairMemory {
 public:
  void reset(linalg::ConstSpan diagonal);
  void learn(linalg::ConstSpan step, linalg::ConstSpan change);
  void multiply(linalg::ConstSpan vector, linalg::Span product) const;
  // `scratch` is as long as a column of `sum`.
  void add_to(linalg::Matrix& sum, std::span<const int> variables, double weight, linalg::Span scratch) const;

 private:
  struct Pair {
    std::vector<float>
        step;  // Rebuilding needs no more digits, and a thousand dense functions need the room.
    std::vector<float> change;
    linalg::Vector term;
    double weight = 0;
  };

  linalg::Vector diagonal_;
  std::vector<Pair> pairs_;  // Oldest first.
  int count_ = 0;
};

}  // namespace n4mcl::curved
