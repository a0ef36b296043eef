#include "curved/models.hpp"


namespace n4mcl::curved {
namespace {

// A block is always allowed up to this order, and beyond while all of them would fit in four matrices of
// order N.
constexpr int small_block = 32;

constexpr double error_decay = 0.1;  // Of a model's remembered error, at each step.
constexpr double values_compared = 4;  // A difference of two values, each with twice the least rounding.
constexpr double clear_excess = 100;  // Times its noise, before a cubic term is believed.

// A function may depend on variables in which no gradient has shown it yet, so this share of the whole squared step
// always counts as its own.
constexpr double least_extent_share = 1e-4;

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
      models_(problem.functions(), Model{Curvature(largest_constraint_block(problem))}),
      values_(problem.functions()),
      gradient_(problem.variables),
      old_values_(problem.functions()),
      last_step_(problem.variables),
      scratch_(problem.variables) {
  models_[core::objective].curvature = Curvature(problem.variables);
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
    models_[function].slope = linalg::norm(scaled);
    models_[function].rounding = precision.values * terms;
  }
  objective_row_[0].expand(gradient_);
}

void Models::move(ConstSpan step, const core::Sample& sample, const core::Gradients& gradients, Precision precision) {
  const double gradient_precision = std::max(precision_.gradients, precision.gradients);
  const bool keeps_objective = has_objective_ && sample.has_objective();
  bend(step);
  std::swap(values_, old_values_);
  std::swap(objective_row_, old_objective_row_);
  std::swap(jacobian_, old_jacobian_);
  centre(sample, gradients, precision);
  last_length_ = linalg::norm(step);
  if (keeps_objective) learn(core::objective, step, old_objective_row_[0], objective_row_[0], gradient_precision);
  for (int constraint = 0; constraint < jacobian_.rows(); ++constraint) {
    learn(constraint + 1, step, old_jacobian_[constraint], jacobian_[constraint], gradient_precision);
  }
  linalg::copy(step, last_step_);
}

void Models::learn(int function, ConstSpan step, SparseRow before, SparseRow after, double precision) {
  Model& model = models_[function];
  const double noise = precision * model.slope;
  change_.clear();
  append_sum(after, -1, before, noise, change_);
  if (change_.entries() == 0 && model.curvature.is_zero()) return;

  const double change_of_value = values_[function] - old_values_[function];
  const double slope_before = before.dot(step);
  const double slope_after = after.dot(step);
  const double value_noise = values_compared * model.rounding + noise * last_length_;
  const double error = std::abs(change_of_value - slope_before - model.bending) - value_noise;
  model.error = std::max(error_decay * model.error, error / model.extent);
  model.last_curvature = (slope_after - slope_before) / (last_length_ * last_length_);

  // The cubic through both values and both slopes has this much more curvature at the end than on average.
  const double excess = 3 * (slope_before + slope_after) - 6 * change_of_value;
  const bool is_clear = std::abs(excess) > clear_excess * value_noise;
  model.curvature.learn({step, last_step_, change_[0], noise, is_clear ? excess : 0}, scratch_);
}

void Models::forget_curvature() {
  for (Model& model : models_) {
    model.curvature.forget();
    model.error = model.last_curvature = 0;
  }
}

void Models::add_curvature(double objective_weight, ConstSpan multipliers, Matrix& hessian) {
  models_[core::objective].curvature.add_to(hessian, objective_weight, scratch_);
  for (int constraint = 0; constraint < length(multipliers); ++constraint) {
    models_[constraint + 1].curvature.add_to(hessian, multipliers[constraint], scratch_);
  }
}

double Models::last_curvature(ConstSpan multipliers) const {
  double sum = models_[core::objective].last_curvature;
  for (int constraint = 0; constraint < length(multipliers); ++constraint) {
    sum += multipliers[constraint] * models_[constraint + 1].last_curvature;
  }
  return sum;
}

void Models::bend(ConstSpan step) {
  const double least_extent = least_extent_share * linalg::dot(step, step);
  models_[core::objective].extent = least_extent;
  for (int constraint = 0; constraint < jacobian_.rows(); ++constraint) {
    Model& model = models_[constraint + 1];
    const bool is_flat = model.curvature.is_zero();
    model.bending = is_flat ? 0 : model.curvature.bend(step, scratch_);
    model.extent = least_extent;
    for (const int variable : (is_flat ? jacobian_[constraint] : model.curvature.product()).indices) {
      model.extent += step[variable] * step[variable];
    }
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
