// The terms of a Hessian, summed into a sparse matrix and a few dense columns: H = S + V diag(w) V'.
#pragma once

#include "qp/hessian.hpp"
#include "qp/sparse/growing_rows.hpp"

namespace n4mcl::qp {

class AssembledHessian {
 public:
  explicit AssembledHessian(int variables) : diagonal_(variables), lower_(variables) {}

  // `terms` must last until the next call. Returns whether the pattern grew.
  bool assemble(const Hessian& terms, double floor);
  const Hessian& terms() const { return *terms_; }
  // The upper quartile of the diagonal's magnitudes, which a few wild terms do not move.
  double size() const;
  // Makes this the sum as it was assembled, divided by `unit`.
  void restore(double unit);
  double unit() const { return unit_; }

  // Each adds a multiple of a term, or of a matrix in its place, in the terms' own unit.
  void add_diagonal(int variable, double entry) { diagonal_[variable] += entry / unit_; }
  void add_block(std::span<const int> variables, linalg::ConstBlock block, double weight);
  void add_outer_product(int term, double weight);

  // product += H x
  void add_product(ConstSpan x, Span product) const;

  ConstSpan diagonal() const { return diagonal_; }
  const GrowingRows& lower() const { return lower_; }  // Without the diagonal.
  const Matrix& columns() const { return columns_; }
  ConstSpan weights() const { return weights_; }

 private:
  void choose_columns();

  const Hessian* terms_ = nullptr;
  double unit_ = 1;
  std::vector<int> column_terms_;  // The outer products that are kept as columns.
  linalg::Vector diagonal_;
  GrowingRows lower_;
  Matrix columns_;
  linalg::Vector weights_;
  linalg::Vector own_diagonal_;  // These three as they were assembled.
  linalg::Vector own_lower_;
  linalg::Vector own_weights_;
};

}  // namespace n4mcl::qp
