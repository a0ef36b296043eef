// MATLAB's constant numbers and matrices.
#pragma once

#include <vector>

#include "dispatch/matpower/tokens.hpp"

namespace n4mcl::dispatch {

struct Row {
  int line = 0;
  std::vector<double> entries;
};
using Matrix = std::vector<Row>;

// Reads a matrix in brackets, whose rows must be equally long, or a single number as a matrix of one entry.
// An entry may use + - * / ^, parentheses, sqrt, pi, Inf and NaN, as some of MATPOWER's own cases do.
Matrix read_matrix(Tokens& tokens);

}  // namespace n4mcl::dispatch
