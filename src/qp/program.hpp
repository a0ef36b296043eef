// minimise gradient'd + d'hessian d / 2  subject to  lower <= (d, rows d) <= upper
#pragma once

#include <numeric>

#include "linalg/deadline.hpp"
#include "qp/hessian.hpp"

namespace n4mcl::qp {

// Constraints are numbered as in DUAL: the bounds, then the rows. A multiplier is positive at an upper limit.
class Program {
 public:
  Program(int variable_count, int row_count, Algebra algebra)
      : hessian(variable_count, algebra),
        gradient(variable_count),
        lower(variable_count + row_count, -linalg::infinity),
        upper(variable_count + row_count, linalg::infinity),
        rounding(variable_count + row_count),
        row_norms(row_count),
        coordinates_(variable_count) {
    std::iota(coordinates_.begin(), coordinates_.end(), 0);
  }

  int variables() const { return length(gradient); }
  int constraints() const { return length(lower); }
  void check_time() const {
    if (deadline != nullptr) deadline->check();
  }
  bool is_bound(int constraint) const { return constraint < variables(); }
  bool is_equality(int constraint) const { return lower[constraint] == upper[constraint]; }

  SparseRow normal(int constraint) const {
    if (is_bound(constraint)) return {{&coordinates_[constraint], 1}, {&one, 1}};
    return (*rows)[constraint - variables()];
  }
  double norm(int constraint) const { return is_bound(constraint) ? 1 : row_norms[constraint - variables()]; }
  double price(int constraint) const {
    return prices.empty() || is_bound(constraint) ? linalg::infinity : prices[constraint - variables()];
  }

  // The largest move that the bounds allow any variable.
  double reach() const {
    double largest = 0;
    for (int variable = 0; variable < variables(); ++variable)
      largest = std::max({largest, -lower[variable], upper[variable]});
    return largest;
  }

  void set_rows(const SparseRows& new_rows) {
    rows = &new_rows;
    for (int row = 0; row < new_rows.rows(); ++row) row_norms[row] = linalg::norm(new_rows[row].values);
  }

  Hessian hessian;  // It need not be positive definite.
  Vector gradient;
  Vector lower;  // Every variable has finite bounds.
  Vector upper;
  Vector rounding;   // How far each limit may be off. A conflict that this explains is no conflict.
  ConstSpan prices;  // If given, a row may be violated at this cost for each unit: its multiplier's ceiling.
  const SparseRows* rows = nullptr;
  Vector row_norms;
  const linalg::Deadline* deadline = nullptr;
  double negligible = 0;     // A change of the objective that the caller does not care about.
  double row_precision = 0;  // Rows at a smaller angle than this are parallel.

 private:
  static constexpr double one = 1;
  Indices coordinates_;
};

}  // namespace n4mcl::qp
