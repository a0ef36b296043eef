#include "linearised/fmclcb_basis_change.hpp"

#include <numeric>

namespace n4mcl::linearised {
namespace {

using linalg::blas::Form;
using linalg::blas::gemv;

// Updates between two inversions, beyond the order of the basis: an inversion costs about that many.
constexpr int spare_updates = 30;
// With an entry of the inverse above these, a basis is a poor start, or singular to working precision.
constexpr double poor_inverse = 1e8;
constexpr double singular_inverse = 1e15;

double largest_entry(linalg::ConstBlock block) {
  double largest = 0;
  for (int column = 0; column < block.columns; ++column) {
    if (!linalg::all_finite(block.column(column))) return linalg::infinity;
    largest = std::max(largest, linalg::largest_magnitude(block.column(column)));
  }
  return largest;
}

}  // namespace

void Basis::start_from_slacks() {
  std::vector<int> slacks(program_.rows());
  std::iota(slacks.begin(), slacks.end(), program_.slack(0));
  place(slacks);
  for (int row = 0; row < program_.rows(); ++row) {
    linalg::fill(inverse().column(row), 0);
    inverse()(row, row) = 1;
  }
  refine();
}

void Basis::start_feasibly_with(int variable) {
  start_from_slacks();
  int tightest = none;
  double least_rise = linalg::infinity;
  for (int row = 0; row < program_.rows(); ++row) {
    const double entry = program_.transpose()(variable, row);
    if (entry < least_pivot || values_[program_.slack(row)] / entry >= least_rise) continue;
    tightest = row;
    least_rise = values_[program_.slack(row)] / entry;
  }
  if (tightest == none) return;
  std::vector<int> heads = heads_;
  heads[tightest] = variable;
  place(heads);
  if (!factor()) return start_from_slacks();
  refine();
}

bool Basis::start_from(std::span<const int> variables) {
  if (linalg::length(variables) != program_.rows()) return false;
  place(variables);
  if (!factor() || largest_entry(inverse()) > poor_inverse) return false;
  refine_reduced_costs();
  for (int variable = 0; variable < program_.columns(); ++variable) {
    const double gain = reduced_costs_[variable];
    const double bound = gain > 0 ? program_.upper[variable] : program_.lower[variable];
    if (std::abs(gain) > dual_tolerance && std::isfinite(bound)) values_[variable] = bound;
  }
  refine_values();
  return true;
}

void Basis::place(std::span<const int> variables) {
  heads_.clear();
  make_room();
  heads_.assign(variables.begin(), variables.end());
  positions_.assign(program_.variables(), none);
  for (int position = 0; position < program_.rows(); ++position) positions_[heads_[position]] = position;
  for (int variable = 0; variable < program_.variables(); ++variable) {
    values_[variable] =
        std::clamp(program_.rest[variable], program_.lower[variable], program_.upper[variable]);
  }
  reduced_costs_ = program_.cost;
  updates_ = 0;
}

void Basis::make_room() {
  const int rows = program_.rows();
  if (storage_.rows() < rows) {
    linalg::Matrix larger(rows + rows / 2, rows + rows / 2);
    for (int column = 0; column < linalg::length(heads_); ++column) {
      linalg::copy(inverse().column(column), larger.column(column));
    }
    storage_ = std::move(larger);
  }
  for (Vector* vector : {&values_, &reduced_costs_, &row_}) vector->resize(program_.variables());
  column_.resize(rows);
  work_.resize(rows);
  column_of_ = row_of_ = none;
  idle_moves_ = 0;
}

// With b the new row's entries in the basic columns,  [B 0; b' 1]^-1 = [B^-1 0; -b'B^-1 1].
void Basis::extend() {
  const int last = linalg::length(heads_);
  const ConstSpan row = program_.transpose().column(last);
  make_room();
  for (int position = 0; position < last; ++position) {
    work_[position] = heads_[position] < program_.columns() ? row[heads_[position]] : 0;
  }
  gemv(-1, Form::transposed, inverse(), work_, 0, column_);
  heads_.push_back(program_.slack(last));
  positions_.push_back(last);
  for (int other = 0; other < last; ++other) {
    inverse()(last, other) = column_[other];
    inverse()(other, last) = 0;
  }
  inverse()(last, last) = 1;
  values_.back() = program_.limit[last] - linalg::dot(row, values_);
  reduced_costs_.back() = 0;
}

bool Basis::factor() {
  for (int position = 0; position < program_.rows(); ++position) {
    const int variable = heads_[position];
    for (int row = 0; row < program_.rows(); ++row) {
      inverse()(row, position) = variable < program_.columns()
                                     ? program_.transpose()(variable, row)
                                     : static_cast<double>(variable == program_.slack(row));
    }
  }
  updates_ = 0;
  column_of_ = row_of_ = none;
  return inverter_.invert(inverse()) && largest_entry(inverse()) < singular_inverse;
}

void Basis::refine() {
  refine_values();
  refine_reduced_costs();
}

// One step of iterative refinement: an explicit inverse alone leaves residuals that grow with its condition.
void Basis::refine_values() {
  for (int row = 0; row < program_.rows(); ++row) {
    work_[row] = program_.limit[row] - values_[program_.slack(row)];
  }
  gemv(-1, Form::transposed, program_.transpose(), values_, 1, work_);
  gemv(1, Form::plain, inverse(), work_, 0, column_);
  column_of_ = none;
  for (int position = 0; position < program_.rows(); ++position) {
    values_[heads_[position]] += column_[position];
  }
}

// The slacks' reduced costs are minus the duals, and those of basic variables are the error in the duals.
void Basis::refine_reduced_costs() {
  const Span of_slacks = Span(reduced_costs_).subspan(program_.columns());
  const auto price = [&] {
    linalg::copy(ConstSpan(program_.cost).first(program_.columns()), reduced_costs_);
    gemv(1, Form::plain, program_.transpose(), of_slacks, 1, reduced_costs_);
  };
  price();
  for (int position = 0; position < program_.rows(); ++position) {
    work_[position] = reduced_costs_[heads_[position]];
  }
  gemv(-1, Form::transposed, inverse(), work_, 1, of_slacks);
  price();
  for (const int variable : heads_) reduced_costs_[variable] = 0;
}

void Basis::load_column(int variable) {
  if (column_of_ == variable) return;
  column_of_ = variable;
  if (variable >= program_.columns()) {
    return linalg::copy(inverse().column(variable - program_.columns()), column_);
  }
  for (int row = 0; row < program_.rows(); ++row) work_[row] = program_.transpose()(variable, row);
  gemv(1, Form::plain, inverse(), work_, 0, column_);
}

// Harris's test in two passes: the longest move that passes no bound by more than the tolerance, then the
// largest pivot among the variables that meet a bound within it.
Basis::Obstacle Basis::aim(int variable, double direction, double length) {
  load_column(variable);
  direction_ = direction;
  const auto reach = [&](int position, double tolerance) {
    const double rate = -direction * column_[position];
    if (std::abs(rate) < least_pivot) return linalg::infinity;
    return (std::max(room(heads_[position], rate), 0.0) + tolerance) / std::abs(rate);
  };

  double longest = linalg::infinity;
  for (int position = 0; position < program_.rows(); ++position) {
    longest = std::min(longest, reach(position, primal_tolerance / 2));
  }
  if (length <= longest) return {none, length};

  const int chosen = choose_pivot(
      column_, [&](int position) { return reach(position, 0) <= longest; },
      [&](int position) { return heads_[position]; });
  if (chosen == none) return {none, length};
  return {chosen, reach(chosen, 0), direction * column_[chosen] < 0};
}

void Basis::advance(double length) {
  values_[column_of_] += direction_ * length;
  for (int position = 0; position < program_.rows(); ++position) {
    values_[heads_[position]] -= direction_ * length * column_[position];
  }
  idle_moves_ = length > primal_tolerance ? 0 : idle_moves_ + 1;
}

ConstSpan Basis::tableau_row(int position) {
  if (row_of_ == position) return row_;
  row_of_ = position;
  const Span of_slacks = Span(row_).subspan(program_.columns());
  for (int row = 0; row < program_.rows(); ++row) of_slacks[row] = inverse()(position, row);
  gemv(1, Form::plain, program_.transpose(), of_slacks, 0, row_);
  return row_;
}

// With w the inverse times the entering column and p the position,  B^-1 -= (w - e_p) (e_p' B^-1) / w_p.
bool Basis::exchange(int position, int entering) {
  load_column(entering);
  const ConstSpan row = tableau_row(position);
  const double pivot = column_[position];
  linalg::add_multiple(-reduced_costs_[entering] / pivot, row, reduced_costs_);
  reduced_costs_[entering] = 0;
  column_[position] -= 1;
  linalg::blas::ger(-1 / pivot, column_, row.subspan(program_.columns()), inverse());
  column_of_ = row_of_ = none;

  positions_[heads_[position]] = none;
  positions_[entering] = position;
  heads_[position] = entering;
  ++pivots_;

  // The pivot was computed twice, by row and by column. If they differ the inverse has decayed.
  constexpr double agreement = 1e-8;
  const bool is_sound = std::abs(row[entering] - pivot) <= agreement * std::abs(pivot);
  if (is_sound && ++updates_ < program_.rows() + spare_updates) return true;
  if (!factor()) return false;
  refine();
  return true;
}

}  // namespace n4mcl::linearised
