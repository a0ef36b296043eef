// A point, and what the simulator has said of it so far.
#pragma once

#include <algorithm>

#include "core/problem.hpp"
#include "linalg/sparse_rows.hpp"

namespace n4mcl::core {

// Stands for a value that is not known.
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

struct Sample {
  explicit Sample(const Problem& problem)
      : x(problem.variables), values(problem.functions()), known(problem.functions()) {}

  // To be called whenever x changes.
  void forget() { linalg::fill_entries<char>(known.data(), known.size(), 0); }

  // From another sample of the same problem; quicker than assignment.
  void copy(const Sample& other) {
    linalg::copy(other.x, x);
    linalg::copy(other.values, values);
    linalg::copy_entries(other.known.data(), known.size(), known.data());
  }

  // False only where the guard withheld it, once the sample has been evaluated in full.
  bool has_objective() const { return known[objective] != 0; }

  Vector x;
  Vector values;  // One a function.
  linalg::SmallVector<char> known;
};

struct FunctionRange {
  int first;
  int last;  // Included.
};

// Of a sample evaluated in full.
inline FunctionRange known_functions(const Sample& sample) {
  return {sample.has_objective() ? objective : 1, linalg::length(sample.known) - 1};
}

// One row a function. Rows have no entry for a fixed variable under differences, and the objective's row is
// empty where the guard withheld it.
using Gradients = linalg::SparseRows;

// |v| + sum |x_j dv/dx_j|: rounding the variables and the result changes a value by this many roundings.
inline double sum_of_terms(const Sample& sample, int function, linalg::SparseRow gradient) {
  double sum = std::abs(sample.values[function]);
  for (int k = 0; k < gradient.size(); ++k)
    sum += std::abs(gradient.values[k] * sample.x[gradient.indices[k]]);
  return sum;
}

// The most that a function changes, to first order, when one variable moves by its size.
inline double largest_change(linalg::SparseRow gradient, ConstSpan sizes) {
  double largest = 0;
  for (int k = 0; k < gradient.size(); ++k) {
    largest = std::max(largest, std::abs(gradient.values[k]) * sizes[gradient.indices[k]]);
  }
  return largest;
}

}  // namespace n4mcl::core
