// An estimate B of one function's Hessian, kept on the variables in which its gradient has been seen to
// change: nothing for a linear function, a small block for a sparse one, a few pairs for a dense one.
#pragma once

#include "curved/secant_update.hpp"
#include "linalg/sparse_rows.hpp"

namespace n4mcl::curved {

// Room shared by all the estimates of a problem.
struct CurvatureScratch {
  explicit CurvatureScratch(int variables) : step(variables), change(variables), residual(variables) {
    support.reserve(variables);
    places.reserve(variables);
  }

  linalg::Vector step;
  linalg::Vector change;
  linalg::Vector residual;
  
  std::vector<int> support;
  std::vector<int> places;
};

// What a step showed of one function.
struct Secant {
  linalg::ConstSpan step;
  linalg::ConstSpan previous_step;
  linalg::SparseRow change;  // Of the gradient.
  double noise = 0;          // In the norm of that change.
  double excess = 0;         // Of step' B step at the step's end over its mean.
};

class Curvature {
 public:
  // A support beyond `largest_block` variables is kept as pairs.
  explicit Curvature(int largest_block) : largest_block_(largest_block) {}

  bool is_zero() const { return support_.empty(); }
  void forget();
  double convexity() const { return is_zero() || !is_block() ? 0 : block_.convexity(); }

  void learn(const Secant& secant, CurvatureScratch& scratch);

  // Keeps B step as product(), and returns step' B step / 2.
  double bend(linalg::ConstSpan step, CurvatureScratch& scratch);
  linalg::SparseRow product() const { return {support_, product_}; }

  void add_to(linalg::Matrix& sum, double weight, CurvatureScratch& scratch) const;

 private:
  bool is_block() const { return linalg::length(support_) <= largest_block_; }
  void widen_support(linalg::ConstSpan step, linalg::SparseRow change, CurvatureScratch& scratch);
  linalg::Span gather(linalg::ConstSpan dense, linalg::Vector& room) const;
  void multiply(linalg::ConstSpan vector, linalg::Span product) const;
  double find_residual(linalg::ConstSpan step, linalg::ConstSpan change, linalg::Span residual) const;
  bool has_turned(const Secant& secant) const;
  double learn_diagonal(linalg::ConstSpan step, linalg::ConstSpan change);

  int largest_block_;
  std::vector<int> support_;
  linalg::Vector
      diagonal_;  // A rival estimate, which is right if the function is a sum of one-variable terms.
  linalg::Vector product_;
  BlockMemory block_;
  PairMemory pairs_;
};

}  // namespace n4mcl::curved
