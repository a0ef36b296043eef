#include "curved/models.hpp"

#include "curved/knob.hpp"

namespace n4mcl::curved {
namespace {

// A block is always allowed up to this order, and beyond while all of them would fit in four matrices of
// order N.
constexpr int small_block = 32;

int largest_constraint_block(const core::Problem& problem) {
  return std::max(small_block, static_cast<int>(2 * problem.variables / std::sqrt(problem.functions())));
}

// Appends first + factor * second, without the entries of magnitude `negligible` or less.
void append_sum(SparseRow first, double factor, SparseRow second, double negligible, SparseRows& sums) {
  constexpr int past_the_end = std::numeric_limits<int>::max();
  for (int i = 0, k = 0; i < first.size() || k < second.size();) {
    const int first_index = i < first.size() ? first.indices[i] : past_the_end;
    const int second_index = k < second.size() ? second.indices[k] : past_the_end;
    const int index = std::min(first_index, second_index);
    double sum = 0;
    if (first_index == index) sum += first.values[i++];
    if (second_index == index) sum += factor * second.values[k++];
    if (std::abs(sum) > negligible) sums.push(index, sum);
  }
  sums.end_row();
}

}  // namespace

Models::Models(const core::Problem& problem, ConstSpan scales)
    : scales_(scales),
      values_(problem.functions()),
      gradient_(problem.variables),
      old_values_(problem.functions()),
      slopes_(problem.functions()),
      roundings_(problem.functions()),
      errors_(problem.functions()),
      bendings_(problem.functions()),
      extents_(problem.functions()),
      last_curvatures_(problem.functions()),
      curvatures_(problem.functions(), Curvature(largest_constraint_block(problem))),
      scratch_(problem.variables) {
  curvatures_[core::objective] = Curvature(problem.variables);
  for (SparseRows* row : {&objective_row_, &old_objective_row_, &change_}) row->reserve(1, problem.variables);
}

void Models::centre(const core::Sample& sample, const core::Gradients& gradients, Precision precision) {
  precision_ = precision;
  has_objective_ = sample.has_objective();
  linalg::copy(sample.values, values_);
  if (!has_objective_) values_[core::objective] = 0;
  objective_row_.clear();
  jacobian_.clear();
  jacobian_.reserve(gradients.rows(), gradients.entries());
  for (int function = 0; function < gradients.rows(); ++function) {
    SparseRows& rows = function == core::objective ? objective_row_ : jacobian_;
    const SparseRow gradient = gradients[function];
    rows.append(gradient);
    const Span scaled = rows.values(rows.rows() - 1);
    double terms = std::abs(values_[function]);
    for (int k = 0; k < gradient.size(); ++k) {
      terms += std::abs(scaled[k] * sample.x[gradient.indices[k]]);
      scaled[k] *= scales_[gradient.indices[k]];
    }
    slopes_[function] = linalg::norm(scaled);
    roundings_[function] = precision.values * terms;
  }
  objective_row_[0].expand(gradient_);
}

void Models::move(ConstSpan step, const core::Sample& sample, const core::Gradients& gradients,
                  Precision new_precision) {
  const double precision = std::max(precision_.gradients, new_precision.gradients);
  const bool had_objective = has_objective_;
  std::swap(values_, old_values_);
  std::swap(objective_row_, old_objective_row_);
  std::swap(jacobian_, old_jacobian_);
  centre(sample, gradients, new_precision);
  bend(step);
  const double step_squared = linalg::dot(step, step);
  last_step_ = std::sqrt(step_squared);
  for (int function = had_objective && has_objective_ ? 0 : 1; function < length(values_); ++function) {
    const bool is_objective = function == core::objective;
    const SparseRow before = is_objective ? old_objective_row_[0] : old_jacobian_[function - 1];
    const SparseRow after = is_objective ? objective_row_[0] : jacobian_[function - 1];
    const double change_of_value = values_[function] - old_values_[function];
    const double slope_before = before.dot(step);
    const double slope_after = after.dot(step);
    const double value_noise =
        4 * roundings_[function] + precision * (std::abs(slope_before) + std::abs(slope_after));
    const double error = std::abs(change_of_value - slope_before - bendings_[function]) - value_noise;
    errors_[function] = std::max(KNOB(error_decay, 0.1) * errors_[function], error / extents_[function]);
    last_curvatures_[function] = (slope_after - slope_before) / step_squared;

    const double noise = precision * slopes_[function];
    change_.clear();
    append_sum(after, -1, before, noise, change_);
    if (change_[0].size() == 0 && curvatures_[function].is_zero()) continue;
    // The cubic through both values and both slopes has this much more curvature at the end than on average.
    const double excess = 3 * (slope_before + slope_after) - 6 * change_of_value;
    const bool is_clear =
        std::abs(excess) > KNOB(excess_noise, 100) * (value_noise + noise * std::sqrt(step_squared));
    curvatures_[function].learn(step, change_[0], noise, is_clear ? excess : 0, scratch_);
  }
}

void Models::forget_curvature() {
  for (Curvature& curvature : curvatures_) curvature.forget();
  linalg::fill(errors_, 0);
  linalg::fill(last_curvatures_, 0);
}

void Models::add_curvature(double objective_weight, ConstSpan multipliers, Matrix& hessian) {
  curvatures_[core::objective].add_to(hessian, objective_weight, scratch_);
  for (int constraint = 0; constraint < length(multipliers); ++constraint) {
    curvatures_[constraint + 1].add_to(hessian, multipliers[constraint], scratch_);
  }
}

double Models::last_curvature(ConstSpan multipliers) const {
  return last_curvatures_[core::objective] + linalg::dot(multipliers, ConstSpan(last_curvatures_).subspan(1));
}

void Models::bend(ConstSpan step) {
  const double whole = linalg::dot(step, step);
  for (int function = 0; function < length(curvatures_); ++function) {
    bendings_[function] = curvatures_[function].bend(step, scratch_);
    const std::span<const int> variables = !curvatures_[function].is_zero()
                                               ? curvatures_[function].product().indices
                                           : function == 0 ? objective_row_[0].indices
                                                           : jacobian_[function - 1].indices;
    double sum = 0;
    for (const int j : variables) sum += step[j] * step[j];
    extents_[function] = KNOB(local, 1) ? sum + KNOB(local_floor, 1e-4) * whole : whole;
  }
}

void Models::relinearise(SparseRows& jacobian) const {
  jacobian.clear();
  jacobian.reserve(jacobian_.rows(), jacobian_.entries());
  for (int constraint = 0; constraint < jacobian_.rows(); ++constraint) {
    append_sum(jacobian_[constraint], 1, gradient_change(constraint), 0, jacobian);
  }
}

}  // namespace n4mcl::curved
