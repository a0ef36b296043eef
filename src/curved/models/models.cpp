#include "curved/models/models.hpp"

namespace n4mcl::curved {
namespace {

// A block is allowed up to this order, and under dense algebra beyond, while all of them would fit in four N
// by N matrices.
constexpr int small_block = 32;

constexpr double error_decay = 0.1;    // Of a model's remembered error, at each step.
constexpr double values_compared = 4;  // A difference of two values, each with twice the least rounding.
constexpr double clear_excess = 100;   // Times its noise, before a cubic term is believed.

// Under differences the noise is known better, and a change of slope counts from this many times its error.
constexpr double clear_excess_by_differences = 20;
constexpr double significant_errors = 3;
// Rows that differ by a larger angle are never taken for parallel, however rough they are.
constexpr double worst_row_precision = 1e-2;

// A function may depend on variables in which no gradient has shown it yet, so this share of the whole
// squared step always counts as its own.
constexpr double least_extent_share = 1e-4;

int largest_constraint_block(const core::Problem& problem) {
  return std::max(small_block, static_cast<int>(2 * problem.variables / std::sqrt(problem.functions())));
}

// Appends first + factor * second, without the entries of magnitude `negligible` or less.
void append_sum(SparseRow first, double factor, SparseRow second, double negligible, SparseRows& sums) {
  sums.append_some(first.size() + second.size(), [&](int* indices, double* values) {
    int count = 0;
    const auto keep = [&](int index, double sum) {
      indices[count] = index;
      values[count] = sum;
      count += static_cast<int>(std::abs(sum) > negligible);
    };
    int k = 0;
    for (int i = 0; i < first.size(); ++i) {
      const int index = first.indices[i];
      for (; k < second.size() && second.indices[k] < index; ++k)
        keep(second.indices[k], factor * second.values[k]);
      const bool is_shared = k < second.size() && second.indices[k] == index;
      keep(index, is_shared ? first.values[i] + factor * second.values[k++] : first.values[i]);
    }
    for (; k < second.size(); ++k) keep(second.indices[k], factor * second.values[k]);
    return count;
  });
}

}  // namespace

Models::Models(const core::Problem& problem, ConstSpan scales, qp::Algebra algebra)
    : algebra_(algebra),
      blend_(problem),
      gradient_(problem.variables),
      last_step_(problem.variables),
      scratch_(problem.variables) {
  scales_.assign(scales);
  models_.reserve(problem.functions());
  models_.push_back({Curvature(is_large() ? small_block : problem.variables, is_large())});
  const int largest_block = is_large() ? small_block : largest_constraint_block(problem);
  while (length(models_) < problem.functions()) models_.push_back({Curvature(largest_block, is_large())});
}

void Models::centre(const core::Sample& sample, const core::Gradients& gradients, Precision precision) {
  precision_ = precision;
  has_objective_ = sample.has_objective();
  now_->values.assign(sample.values);
  if (!has_objective_) now_->values[core::objective] = 0;
  now_->objective.clear();
  now_->jacobian.clear();
  now_->jacobian.reserve(gradients.rows(), gradients.entries());
  for (int function = 0; function < gradients.rows(); ++function) {
    SparseRows& rows = function == core::objective ? now_->objective : now_->jacobian;
    const SparseRow gradient = gradients[function];
    rows.append(gradient);
    const Span scaled = rows.values(rows.rows() - 1);
    double terms = std::abs(now_->values[function]);
    for (int k = 0; k < gradient.size(); ++k) {
      terms += std::abs(scaled[k] * sample.x[gradient.indices[k]]);
      scaled[k] *= scales_[gradient.indices[k]];
    }
    models_[function].slope = linalg::norm(scaled);
    models_[function].rounding = precision.values * terms;
    models_[function].noise = precision.noise != nullptr ? precision.noise->level(function) : 0;
    if (models_[function].noise > 0) models_[function].rounding = linalg::machine_epsilon * terms;
  }
  now_->objective[0].expand(gradient_);
  if (blend_.is_used() && has_objective_) blend_objective(sample);
  row_precision_ = precision.gradients;
  if (!precision.amplifications.empty()) note_errors_of_differences();
}

void Models::blend_objective(const core::Sample& sample) {
  now_->values[core::objective] = blend_.objective_at(sample);
  for (int constraint = 0; constraint < now_->jacobian.rows(); ++constraint)
    now_->jacobian[constraint].add_to(gradient_, blend_[constraint]);
  now_->objective.clear();
  now_->objective.append_nonzeros(gradient_);
  models_[core::objective].noise *= blend_.noise_share();
  models_[core::objective].slope = linalg::norm(gradient_);
}

void Models::note_errors_of_differences() {
  now_->amplifications.assign(precision_.amplifications);
  for (int variable = 0; variable < length(scales_); ++variable)
    now_->amplifications[variable] *= scales_[variable];
  now_->errors.clear();
  for (const Model& model : models_) now_->errors.push_back(model.rounding + model.noise);
  for (int constraint = 0; constraint < now_->jacobian.rows(); ++constraint) {
    double amplification = 0;
    for (const int variable : now_->jacobian[constraint].indices)
      amplification = std::max(amplification, now_->amplifications[variable]);
    const double error = values_compared * now_->errors[constraint + 1] * amplification;
    if (error > 0)
      row_precision_ = std::max(row_precision_, std::min(worst_row_precision, error / slope(constraint)));
  }
}

void Models::move(ConstSpan step, const core::Sample& sample, const core::Gradients& gradients,
                  Precision precision) {
  const bool keeps_objective = has_objective_ && sample.has_objective();
  bend(step);
  std::swap(now_, before_);
  centre(sample, gradients, precision);
  last_length_ = linalg::norm(step);
  if (keeps_objective) learn(core::objective, step, before_->objective[0], now_->objective[0]);
  for (int constraint = 0; constraint < now_->jacobian.rows(); ++constraint) {
    learn(constraint + 1, step, before_->jacobian[constraint], now_->jacobian[constraint]);
  }
  linalg::copy(step, last_step_);
}

void Models::learn(int function, ConstSpan step, SparseRow before, SparseRow after) {
  Model& model = models_[function];
  double noise = precision_.gradients * model.slope;
  change_.clear();
  append_sum(after, -1, before, noise, change_);
  if (!precision_.amplifications.empty()) noise += drop_insignificant_changes(function);
  if (change_.entries() == 0 && model.curvature.is_zero()) return;

  const double change_of_value = now_->values[function] - before_->values[function];
  const double slope_before = before.dot(step);
  const double slope_after = after.dot(step);
  const double value_noise = values_compared * model.rounding + 2 * model.noise + noise * last_length_;
  const double error = std::abs(change_of_value - slope_before - model.bending) - value_noise;
  model.error = std::max(error_decay * model.error, error / model.extent);
  model.last_curvature = (slope_after - slope_before) / (last_length_ * last_length_);

  model.last_misfit = model.last_curvature - 2 * model.bending / (last_length_ * last_length_);

  // The cubic through both values and both slopes has this much more curvature at the end than on average.
  const double excess = 3 * (slope_before + slope_after) - 6 * change_of_value;
  const bool is_clear =
      std::abs(excess) >
      (precision_.amplifications.empty() ? clear_excess : clear_excess_by_differences) * value_noise;
  model.curvature.learn({step, last_length_, last_step_, change_[0], noise,
                         model.noise > 0 && !precision_.amplifications.empty(), is_clear ? excess : 0},
                        scratch_);
}

// Takes out of change_ the entries that the errors of two differences explain, so that noise does not make
// every constraint curved in every variable. Returns the length of the error in the rest.
double Models::drop_insignificant_changes(int function) {
  const auto error = [&](int variable) {
    return std::hypot(now_->errors[function] * now_->amplifications[variable],
                      before_->errors[function] * before_->amplifications[variable]);
  };
  const SparseRow change = change_[0];
  const Curvature& curvature = models_[function].curvature;
  significant_.clear();
  double squared_error = 0;
  for (int k = 0; k < change.size(); ++k) {
    const int variable = change.indices[k];
    const bool is_curved = (function == core::objective && models_[function].noise > 0) ||
                           std::ranges::binary_search(curvature.product().indices, variable);
    if (!is_curved && std::abs(change.values[k]) <= significant_errors * error(variable)) continue;
    significant_.push(variable, change.values[k]);
    squared_error += error(variable) * error(variable);
  }
  significant_.end_row();
  std::swap(change_, significant_);
  return std::sqrt(squared_error);
}

void Models::list_diagonals(SparseRows& diagonals) {
  diagonals.clear();
  for (const Model& model : models_) {
    const SparseRow diagonal = model.curvature.diagonal(scratch_);
    for (int k = 0; k < diagonal.size(); ++k) {
      const double scale = scales_[diagonal.indices[k]];
      diagonals.push(diagonal.indices[k], diagonal.values[k] / (scale * scale));
    }
    diagonals.end_row();
  }
}

Vector Models::rescale(ConstSpan scales) {
  Vector factors(scales.size());
  for (int variable = 0; variable < length(scales); ++variable) {
    factors[variable] = scales[variable] / scales_[variable];
    last_step_[variable] /= factors[variable];
  }
  scales_.assign(scales);
  const double stretch = linalg::norm(last_step_) / last_length_;
  for (Model& model : models_) {
    model.curvature.rescale(factors, scratch_);
    if (stretch == 0) continue;
    model.last_curvature /= stretch * stretch;
    model.last_misfit /= stretch * stretch;
    model.error /= stretch * stretch;
  }
  if (stretch > 0) last_length_ *= stretch;
  return factors;
}

void Models::find_objective_diagonal(Span diagonal) {
  models_[core::objective].curvature.diagonal(scratch_).expand(diagonal);
  for (double& entry : diagonal) entry = std::abs(entry);
}

void Models::forget_curvature() {
  for (Model& model : models_) {
    model.curvature.forget();
    model.error = model.last_curvature = 0;
  }
}

void Models::add_curvature(double objective_weight, ConstSpan multipliers, qp::Hessian& hessian) const {
  models_[core::objective].curvature.add_to(hessian, objective_weight);
  for (int constraint = 0; constraint < length(multipliers); ++constraint) {
    models_[constraint + 1].curvature.add_to(hessian, multipliers[constraint]);
  }
}

double Models::last_curvature(ConstSpan multipliers) const {
  double sum = models_[core::objective].last_curvature;
  for (int constraint = 0; constraint < length(multipliers); ++constraint) {
    sum += multipliers[constraint] * models_[constraint + 1].last_curvature;
  }
  return sum;
}

double Models::misfit(ConstSpan multipliers) const {
  double sum = 0;
  for (int constraint = 0; constraint < length(multipliers); ++constraint) {
    sum += multipliers[constraint] * models_[constraint + 1].last_misfit;
  }
  return sum;
}

void Models::bend(ConstSpan step) {
  const double least_extent = least_extent_share * linalg::dot(step, step);
  models_[core::objective].extent = least_extent;
  for (int constraint = 0; constraint < now_->jacobian.rows(); ++constraint) {
    Model& model = models_[constraint + 1];
    const bool is_flat = model.curvature.is_zero();
    model.bending = is_flat ? 0 : model.curvature.bend(step, scratch_);
    model.extent = least_extent;
    for (const int variable : (is_flat ? now_->jacobian[constraint] : model.curvature.product()).indices) {
      model.extent += step[variable] * step[variable];
    }
  }
}

void Models::predict_gradients(ConstSpan step, core::Gradients& gradients) {
  bend(step);
  SparseRows jacobian;
  relinearise(jacobian);
  Curvature& curvature = models_[core::objective].curvature;
  curvature.bend(step, scratch_);
  Vector gradient = gradient_;
  curvature.product().add_to(gradient);
  for (int constraint = 0; constraint < jacobian.rows(); ++constraint)
    jacobian[constraint].add_to(gradient, -blend_[constraint]);
  gradients.clear();
  gradients.append_nonzeros(gradient);
  for (int constraint = 0; constraint < jacobian.rows(); ++constraint) gradients.append(jacobian[constraint]);
  for (int function = 0; function < gradients.rows(); ++function) {
    const Span entries = gradients.values(function);
    for (int k = 0; k < length(entries); ++k) entries[k] /= scales_[gradients[function].indices[k]];
  }
}

void Models::relinearise(SparseRows& jacobian) const {
  jacobian.clear();
  jacobian.reserve(now_->jacobian.rows(), now_->jacobian.entries());
  for (int constraint = 0; constraint < now_->jacobian.rows(); ++constraint) {
    append_sum(now_->jacobian[constraint], 1, gradient_change(constraint), 0, jacobian);
  }
}

}  // namespace n4mcl::curved
