// Rows stored by their nonzero entries, one row after another.
#pragma once

#include "linalg/vectors.hpp"

namespace n4mcl::linalg {

// Indices increase, so a row whose last index is its length less one has no gap and is handled as dense.
struct SparseRow {
  std::span<const int> indices;
  ConstSpan values;

  int size() const { return length(indices); }
  bool is_long_and_dense() const { return indices.size() >= blas_length && indices.back() == size() - 1; }

  double dot(ConstSpan dense) const {
    if (is_long_and_dense()) return long_vectors::dot(values, dense);
    double sum = 0;
    for (int k = 0; k < size(); ++k) sum += values[k] * dense[indices[k]];
    return sum;
  }

  // dense += factor * this
  void add_to(Span dense, double factor = 1) const {
    if (is_long_and_dense()) return long_vectors::add_multiple(factor, values, dense);
    for (int k = 0; k < size(); ++k) dense[indices[k]] += factor * values[k];
  }

  void expand(Span dense) const {
    fill(dense, 0);
    add_to(dense);
  }
};

class SparseRows {
 public:
  void reserve(int row_count, std::size_t entry_count) {
    ends_.reserve(row_count);
    indices_.reserve(entry_count);
    values_.reserve(entry_count);
  }

  // Keeps the storage.
  void clear() {
    ends_.clear();
    indices_.clear();
    values_.clear();
  }

  // A row is built by push, in order of index, and closed by end_row.
  void push(int index, double value) {
    indices_.push_back(index);
    values_.push_back(value);
  }
  void end_row() { ends_.push_back(indices_.size()); }

  void append(SparseRow row) {
    indices_.append(row.indices);
    values_.append(row.values);
    end_row();
  }

  void append_nonzeros(ConstSpan dense) {
    append_some(dense.size(), [dense](int* indices, double* values) {
      int count = 0;
      for (int index = 0; index < length(dense); ++index) {
        indices[count] = index;
        values[count] = dense[index];
        count += static_cast<int>(dense[index] != 0);
      }
      return count;
    });
  }

  // `write` fills in a row of at most that many entries, and returns how many there are.
  template <class Writer>
  void append_some(std::size_t most, Writer write) {
    const std::size_t first = entries();
    indices_.reserve(first + most);
    values_.reserve(first + most);
    const std::size_t end = first + write(indices_.data() + first, values_.data() + first);
    indices_.resize_for_overwrite(end);
    values_.resize_for_overwrite(end);
    end_row();
  }

  int rows() const { return length(ends_); }
  std::size_t entries() const { return values_.size(); }
  SparseRow operator[](int row) const {
    const std::size_t first = begin(row);
    const std::size_t count = ends_[row] - first;
    return {{indices_.data() + first, count}, {values_.data() + first, count}};
  }
  Span values(int row) { return {values_.data() + begin(row), ends_[row] - begin(row)}; }

 private:
  std::size_t begin(int row) const { return row == 0 ? 0 : ends_[row - 1]; }

  SmallVector<std::size_t> ends_;
  SmallVector<int, 32> indices_;
  SmallVector<double, 32> values_;
};

}  // namespace n4mcl::linalg
