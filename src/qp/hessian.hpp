// A symmetric matrix that is built as a sum of terms. Dense algebra adds them up; sparse algebra keeps them
// apart, as a diagonal, small blocks and a few outer products, so that the storage grows with their entries.
#pragma once

#include "qp/storage.hpp"

namespace n4mcl::qp {

enum class Algebra { dense, sparse };

class Hessian {
 public:
  // weight v v'. In the majorant (see sparse/convexifier.hpp) the same vector has the second weight.
  struct Weights {
    double own;
    double in_majorant;
  };

  Hessian(int variables, Algebra algebra);

  Algebra algebra() const { return algebra_; }

  void clear();
  void add_diagonal(int variable, double entry) {
    if (algebra_ == Algebra::dense) {
      matrix_(variable, variable) += entry;
    } else {
      diagonal_[variable] += entry;
      diagonal_majorant_[variable] += std::abs(entry);
    }
  }
  // The variables increase, and the block has both triangles.
  void add_block(std::span<const int> variables, const Matrix& block, double weight);
  void add_outer_product(SparseRow vector, Weights weights);

  // Under dense algebra: both triangles of the sum.
  Matrix& matrix() { return matrix_; }
  const Matrix& matrix() const { return matrix_; }

  // Under sparse algebra: the terms.
  ConstSpan diagonal() const { return diagonal_; }
  ConstSpan diagonal_majorant() const { return diagonal_majorant_; }
  int blocks() const { return length(block_starts_); }
  std::span<const int> block_variables(int block) const {
    const BlockStart& start = block_starts_[block];
    return std::span(block_variables_).subspan(start.variables, start.order);
  }
  // With its weight in it. It begins at this place among the entries of all the blocks.
  linalg::ConstBlock block(int block) const {
    const int order = block_starts_[block].order;
    return {block_entries_.data() + block_place(block), order, order, order};
  }
  std::size_t block_place(int block) const { return block_starts_[block].entries; }
  std::size_t block_entries() const { return block_entries_.size(); }
  const SparseRows& vectors() const { return vectors_; }
  std::span<const Weights> weights() const { return weights_; }

 private:
  struct BlockStart {
    std::size_t variables;
    std::size_t entries;
    int order;
  };

  Algebra algebra_;
  Matrix matrix_;
  Vector expanded_;
  linalg::Vector diagonal_;
  linalg::Vector diagonal_majorant_;
  std::vector<BlockStart> block_starts_;
  std::vector<int> block_variables_;
  linalg::Vector block_entries_;
  SparseRows vectors_;
  std::vector<Weights> weights_;
};

}  // namespace n4mcl::qp
