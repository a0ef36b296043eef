// Dense storage, laid out as BLAS and Fortran want it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "linalg/small_vector.hpp"

namespace n4mcl::linalg {

using Vector = std::vector<double>;
using Span = std::span<double>;
using ConstSpan = std::span<const double>;

// A rectangle of a column-major matrix that someone else owns.
template <class Entry>
struct BasicBlock {
  Entry* data;
  int rows;
  int columns;
  int stride;

  Entry& operator()(int row, int column) const { return data[row + std::ptrdiff_t{stride} * column]; }
  std::span<Entry> column(int index) const {
    return {data + std::ptrdiff_t{stride} * index, static_cast<std::size_t>(rows)};
  }
  BasicBlock block(int first_row, int first_column, int row_count, int column_count) const {
    return {data + first_row + std::ptrdiff_t{stride} * first_column, row_count, column_count, stride};
  }
  operator BasicBlock<const Entry>() const { return {data, rows, columns, stride}; }
};

using Block = BasicBlock<double>;
using ConstBlock = BasicBlock<const double>;

class Matrix {
 public:
  Matrix() = default;
  Matrix(int rows, int columns) { reset(rows, columns); }

  // Makes this the zero matrix of the given shape, in the storage it has if that is enough.
  void reset(int rows, int columns) {
    entries_.assign(static_cast<std::size_t>(rows) * columns, 0.0);
    rows_ = rows;
    columns_ = columns;
  }

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  Span entries() { return entries_; }
  ConstSpan entries() const { return entries_; }

  Block all() { return {entries_.data(), rows_, columns_, rows_}; }
  ConstBlock all() const { return {entries_.data(), rows_, columns_, rows_}; }
  double& operator()(int row, int column) { return all()(row, column); }
  double operator()(int row, int column) const { return all()(row, column); }
  Span column(int index) { return all().column(index); }
  ConstSpan column(int index) const { return all().column(index); }
  Block block(int first_row, int first_column, int row_count, int column_count) {
    return all().block(first_row, first_column, row_count, column_count);
  }
  ConstBlock block(int first_row, int first_column, int row_count, int column_count) const {
    return all().block(first_row, first_column, row_count, column_count);
  }

 private:
  SmallVector<double, 36> entries_;
  int rows_ = 0;
  int columns_ = 0;
};

}  // namespace n4mcl::linalg
