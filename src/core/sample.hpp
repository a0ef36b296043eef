// A point, and what the simulator has said of it so far.
#pragma once

#include <algorithm>

#include "core/problem.hpp"
#include "linalg/sparse_rows.hpp"

namespace n4mcl::core {

struct Sample {
  explicit Sample(const Problem& problem)
      : x(problem.variables), values(problem.functions()), known(problem.functions()) {}

  // To be called whenever x changes.
  void forget() { std::fill(known.begin(), known.end(), 0); }

  // False only where the guard withheld it, once the sample has been evaluated in full.
  bool has_objective() const { return known[objective] != 0; }

  Vector x;
  Vector values;  // One a function.
  std::vector<char> known;
};

// One row a function. Rows have no entry for a fixed variable under differences, and the objective's row is
// empty where the guard withheld it.
using Gradients = linalg::SparseRows;

}  // namespace n4mcl::core
