#include "qp/hessian.hpp"

#include "linalg/products.hpp"

namespace n4mcl::qp {

Hessian::Hessian(int variables, Algebra algebra) : algebra_(algebra) {
  if (algebra == Algebra::dense) {
    matrix_.reset(variables, variables);
  } else {
    diagonal_.resize(variables);
    diagonal_majorant_.resize(variables);
  }
}

void Hessian::clear() {
  if (algebra_ == Algebra::dense) return linalg::fill(matrix_.entries(), 0);
  linalg::fill(diagonal_, 0);
  linalg::fill(diagonal_majorant_, 0);
  block_starts_.clear();
  block_variables_.clear();
  block_entries_.clear();
  vectors_.clear();
  weights_.clear();
}

void Hessian::add_block(std::span<const int> variables, const Matrix& block, double weight) {
  if (algebra_ == Algebra::dense) {
    if (block.rows() == matrix_.rows())
      return linalg::add_multiple(weight, block.entries(), matrix_.entries());
    for (int column = 0; column < length(variables); ++column)
      SparseRow{variables, block.column(column)}.add_to(matrix_.column(variables[column]), weight);
    return;
  }
  block_starts_.push_back({block_variables_.size(), block_entries_.size(), length(variables)});
  block_variables_.insert(block_variables_.end(), variables.begin(), variables.end());
  block_entries_.insert(block_entries_.end(), block.entries().begin(), block.entries().end());
  linalg::scale(weight, Span(block_entries_).last(block.entries().size()));
}

void Hessian::add_outer_product(SparseRow vector, Weights weights) {
  if (algebra_ == Algebra::dense) {
    expanded_.resize_for_overwrite(matrix_.rows());
    vector.expand(expanded_);
    return linalg::add_outer_product(weights.own, expanded_, expanded_, matrix_.all());
  }
  vectors_.append(vector);
  weights_.push_back(weights);
}

}  // namespace n4mcl::qp
