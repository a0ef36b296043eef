// An estimate B of one function's Hessian, kept on the variables in which its gradient has been seen to
// change: nothing for a linear function, a small block for a sparse one, a few pairs for a dense one.
#pragma once

#include "curved/models/block_memory.hpp"
#include "curved/models/pair_memory.hpp"

namespace n4mcl::curved {

// Room shared by all the estimates of a problem.
struct CurvatureScratch {
  explicit CurvatureScratch(int variables) : step(variables), change(variables), residual(variables) {
    support.reserve(variables);
    places.reserve(variables);
  }

  Vector step;
  Vector change;
  Vector residual;
  Indices support;
  Indices places;
};

// What a step showed of one function.
struct Secant {
  ConstSpan step;
  double length;  // Of the step.
  ConstSpan previous_step;
  SparseRow change;       // Of the gradient.
  double noise = 0;       // In the norm of that change.
  bool is_noisy = false;  // It comes from differences of noisy values.
  double excess = 0;      // Of step' B step at the step's end over its mean.
};

class Curvature {
 public:
  // A support beyond `largest_block` variables is kept as pairs. A wary estimate is one of thousands: none of
  // them may be wild.
  explicit Curvature(int largest_block, bool is_wary = false)
      : largest_block_(largest_block), is_wary_(is_wary) {}

  bool is_zero() const { return support_.empty(); }
  void forget();
  double convexity() const { return is_zero() || !is_block() ? 0 : block_.convexity(); }

  void learn(const Secant& secant, CurvatureScratch& scratch);

  // Each variable's scale is multiplied by its factor.
  void rescale(ConstSpan factors, CurvatureScratch& scratch);

  // Keeps B step as product(), and returns step' B step / 2.
  double bend(ConstSpan step, CurvatureScratch& scratch);
  SparseRow product() const { return {support_, product_}; }

  // It lasts until the scratch is used again.
  SparseRow diagonal(CurvatureScratch& scratch) const;

  void add_to(qp::Hessian& sum, double weight) const;

 private:
  bool is_block() const { return length(support_) <= largest_block_; }
  void widen_support(ConstSpan step, SparseRow change, CurvatureScratch& scratch);
  ConstSpan gather(ConstSpan dense, Vector& room) const;
  void multiply(ConstSpan vector, Span product) const;
  double find_residual(ConstSpan step, ConstSpan change, Span residual) const;
  bool has_moved(const Secant& secant) const;
  bool has_turned(const Secant& secant) const;
  double learn_diagonal(ConstSpan step, ConstSpan change);

  int largest_block_;
  bool is_wary_;
  Indices support_;
  Vector diagonal_;  // A rival estimate, which is right if the function is a sum of one-variable terms.
  Vector product_;
  BlockMemory block_;
  PairMemory pairs_;
};

}  // namespace n4mcl::curved
