// A program as the sparse solver sees it: rows of length 1, and the objective in a unit that makes its
// curvature about 1. Steps, slacks, gradients and multipliers are then all lengths.
#pragma once

#include "qp/program.hpp"
#include "qp/sparse/assembled_hessian.hpp"

namespace n4mcl::qp {

// A step and its multipliers, with what follows from them.
struct Point {
  Point(int variables, int rows)
      : values(variables + rows), multipliers(variables + rows), gradient(variables) {}

  linalg::Vector values;       // The step d, then A d.
  linalg::Vector multipliers;  // Of the bounds, then y of the rows.
  linalg::Vector gradient;     // g + H d + A'y
};

class ScaledProgram {
 public:
  ScaledProgram(int variables, int row_count);

  // The Hessian and the rows. Returns whether either's pattern grew.
  bool take_matrices(const Program& program, double floor);
  bool take_rows(const Program& program);
  // The gradient, the limits and the prices.
  void take_vectors(const Program& program);
  // Lets `change` add to the Hessian. If there is a centre, that makes a proximal term round this step: the
  // gradient there stays as it was, so that a method can go on from it.
  template <class Change>
  void add_curvature(ConstSpan centre, Change change) {
    if (centre.empty()) return change();
    linalg::Vector before(variables());
    hessian.add_product(centre, before);
    change();
    linalg::scale(-1, before);
    hessian.add_product(centre, before);
    linalg::add_multiple(-1, before, pull_);
    linalg::add_multiple(-1, before, gradient);
  }
  // Takes all that back.
  void restore_hessian();

  int variables() const { return length(gradient); }
  int constraints() const { return length(lower); }
  bool is_equality(int constraint) const { return lower[constraint] == upper[constraint]; }
  bool is_hard_equality(int constraint) const {
    return is_equality(constraint) && prices[constraint] == linalg::infinity;
  }
  // What a multiplier here is worth in the original program.
  double multiplier_unit(int constraint) const { return unit_ / norms_[constraint]; }
  double unit() const { return unit_; }

  // Finds A d and the gradient, from the step and the rows' multipliers.
  void complete(Point& point) const;
  // Farkas's lemma: whether the hard rows, weighted by these multipliers, sum to a constraint that no step
  // within the bounds can meet. If so, `conflict` gets the rows and bounds that have a part in it. The
  // limits may be off by this share of their rounding.
  bool is_refuted_by(ConstSpan multipliers, Indices& conflict, double rounding_share = 1) const;

  AssembledHessian hessian;
  GrowingRows rows;
  linalg::Vector gradient;
  linalg::Vector lower;  // These four have the bounds first.
  linalg::Vector upper;
  linalg::Vector rounding;
  linalg::Vector prices;
  double reach = 0;  // The largest move that the bounds allow.
  double negligible = 0;
  double row_precision = 0;

 private:
  linalg::Vector norms_;
  linalg::Vector pull_;  // The proximal terms' part of the gradient.
  double unit_ = 1;
};

}  // namespace n4mcl::qp
