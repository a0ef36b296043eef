// maximise cost'x  subject to  row_r'x + slack_r = limit_r,  slack >= 0,  lower <= x <= upper.
// Variables are numbered x first, then one slack a row. The tolerances suppose data of order one.
#pragma once

#include "linalg/vectors.hpp"

namespace n4mcl::linearised {

using linalg::ConstSpan;
using linalg::Span;
using linalg::Vector;

// By how much a variable may pass its bound, and a reduced cost have the wrong sign. Near a solution the
// margins that the method asks for are P0 times the squared residual, so both sit just above rounding.
inline constexpr double primal_tolerance = 1e-12;
inline constexpr double dual_tolerance = 1e-13;

class LinearProgram {
 public:
  // No rows, no costs, and every variable fixed at zero. Keeps the storage.
  void reset(int columns) {
    cost.assign(columns, 0);
    lower.assign(columns, 0);
    upper.assign(columns, 0);
    rest.assign(columns, 0);
    limit.clear();
    entries_.clear();
    columns_ = columns;
  }

  // row'x <= bound
  void add_row(ConstSpan row, double bound) {
    entries_.insert(entries_.end(), row.begin(), row.end());
    limit.push_back(bound);
    cost.push_back(0);
    lower.push_back(0);
    upper.push_back(linalg::infinity);
    rest.push_back(0);
  }

  int columns() const { return columns_; }
  int rows() const { return linalg::length(limit); }
  int variables() const { return columns_ + rows(); }
  int slack(int row) const { return columns_ + row; }
  // Far more steps than a solve takes, unless rounding has defeated the rule against cycling.
  int step_limit() const { return 100 + 20 * variables(); }
  // Each row is a column of this block.
  linalg::ConstBlock transpose() const { return {entries_.data(), columns_, rows(), columns_}; }

  Vector cost;  // One a variable, like the bounds.
  Vector lower;
  Vector upper;
  Vector rest;   // Where a variable stays, within its bounds, while nothing is gained by moving it.
  Vector limit;  // One a row.

 private:
  Vector entries_;
  int columns_ = 0;
};

enum class Solution { optimal, infeasible, unbounded, failed };

}  // namespace n4mcl::linearised
