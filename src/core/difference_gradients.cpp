#include "core/difference_gradients.hpp"

namespace n4mcl::core {
namespace {

// Two steps to one side must fit between the bounds, wherever the variable stands.
constexpr double longest_length = 0.25;

// A start this far below 1 may be in small units, or just near zero. The functions are asked which.
constexpr double small_start = 1e-3;

// Where the feasible set is too thin or too curved for a step, it is shortened by this factor, so many times.
constexpr double retreat = 1.0 / 30;
constexpr int most_retreats = 3;

// A difference of order p errs by t^p from truncation and by noise / t from rounding. They balance here.
double balanced_length(double noise, Stencil stencil) {
  return stencil == Stencil::forward ? std::sqrt(noise) : std::cbrt(noise);
}

}  // namespace

double usual_length(Stencil stencil) { return balanced_length(linalg::machine_epsilon, stencil); }

DifferenceGradients::DifferenceGradients(Simulator& simulator, Stencil rough_stencil)
    : simulator_(simulator),
      problem_(simulator.problem()),
      line_slopes_(simulator),
      ladder_(simulator),
      rough_stencil_(rough_stencil),
      typical_sizes_(problem_.variables, 1),
      sizes_(problem_.variables),
      function_sizes_(problem_.functions()),
      lengths_(problem_.variables),
      calibrated_at_(problem_),
      entries_(problem_.functions(), problem_.variables),
      errors_(problem_.functions(), problem_.variables),
      direction_(problem_.variables),
      slopes_(problem_.functions()) {
  blocked_.reserve(problem_.variables);
}

Task<bool> DifferenceGradients::estimate(const Sample& sample, FunctionRange functions,
                                         Gradients& gradients) {
  if (std::exchange(is_first_, false) && !is_sharpened_) co_await learn_typical_sizes(sample, functions);
  measure_sizes(sample);
  const bool is_whole = functions.first <= 1 && functions.last == problem_.constraints() &&
                        (functions.first == objective || !sample.has_objective());
  const bool was_rough = is_rough_;
  const bool calibrates = is_whole && decide_calibration(sample);
  effort_ = Effort::quick;
  blocked_.clear();
  bool is_defined = true;
  for (int variable = 0; is_defined && variable < problem_.variables; ++variable) {
    if (sizes_[variable] > 0) is_defined = co_await measure_variable(sample, variable, functions, calibrates);
  }
  if (is_defined) is_defined = co_await complete(sample, functions, gradients);
  if (is_defined && calibrates) calibrated_at_ = sample;
  // After a failure the method keeps its old gradients. Calling those rough would make it loop.
  if (!is_defined) is_rough_ = was_rough;
  co_return is_defined;
}

Task<bool> DifferenceGradients::reconsider(const Sample& sample, int variable, Gradients& gradients) {
  effort_ = Effort::thorough;
  blocked_.clear();
  const bool is_defined = co_await measure_variable(sample, variable, known_functions(sample), true);
  if (!is_defined) co_return false;
  co_return co_await complete(sample, known_functions(sample), gradients);
}

Task<bool> DifferenceGradients::measure_variable(const Sample& sample, int variable, FunctionRange functions,
                                                 bool calibrates) {
  Task<bool> measurement = calibrates ? calibrate_variable(sample, variable, functions)
                                      : difference_variable(sample, variable, functions);
  const bool is_defined = co_await measurement;
  if (!is_defined) simulator_.findings().note({Failure::Cause::no_differences, {-1, variable}});
  if (std::isnan(entries_(objective, variable))) {
    entries_(objective, variable) = 0;
    blocked_.push_back(variable);
  }
  co_return is_defined;
}

Task<bool> DifferenceGradients::complete(const Sample& sample, FunctionRange functions,
                                         Gradients& gradients) {
  compress(functions, gradients);
  if (blocked_.empty()) co_return true;
  const bool has_room = co_await lean_inward(sample, gradients);
  if (!has_room) simulator_.findings().note({Failure::Cause::no_differences, {objective, blocked_.front()}});
  compress(functions, gradients);
  co_return has_room;
}

void DifferenceGradients::assume(const Gradients& gradients) {
  for (int function = 0; function < problem_.functions(); ++function) {
    const linalg::SparseRow row = gradients[function];
    for (int k = 0; k < row.size(); ++k) entries_(function, row.indices[k]) = row.values[k];
  }
}

// Between close bounds far from zero, the rounding of x itself is the noise.
double DifferenceGradients::rough_length(int variable, double x, Stencil stencil) const {
  const double noise = linalg::machine_epsilon * std::max(1.0, std::abs(x) / sizes_[variable]);
  return std::min(balanced_length(noise, stencil), longest_length);
}

// A calibration holds as far as its probes reached. Renewing it doubles the cost of a gradient, or under
// noise multiplies it tenfold: there the old steps are kept, and the gradients are rough again until
// sharpened.
bool DifferenceGradients::decide_calibration(const Sample& sample) {
  if (!is_sharpened_) return false;
  const bool is_asked = std::exchange(is_calibration_due_, false);
  const bool holds = knows_errors_at(sample);
  is_rough_ = !is_asked && !holds && ladder_.has_seen_noise();
  return !holds && !is_rough_;
}

bool DifferenceGradients::knows_errors_at(const Sample& sample) const {
  if (calibrated_at_.known != sample.known) return false;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double move = std::abs(sample.x[variable] - calibrated_at_.x[variable]);
    if (sizes_[variable] > 0 && move > lengths_[variable] * sizes_[variable]) return false;
  }
  return true;
}

void DifferenceGradients::sharpen() {
  is_sharpened_ = is_calibration_due_ = true;
  is_rough_ = false;
}

// A constraint far from zero needs no accurate gradient, so its value counts towards its size.
void DifferenceGradients::measure_sizes(const Sample& sample) {
  for (int function = 0; function < problem_.functions(); ++function) {
    const double value = sample.known[function] != 0 ? std::abs(sample.values[function]) : 0;
    function_sizes_[function] = function == objective ? objective_unit_ : value;
  }
  for (int variable = 0; variable < problem_.variables; ++variable) {
    sizes_[variable] = variable_size(problem_, variable, sample.x[variable], typical_sizes_[variable]);
    for (int function = 0; function < problem_.functions(); ++function) {
      function_sizes_[function] =
          std::max(function_sizes_[function], std::abs(entries_(function, variable)) * sizes_[variable]);
    }
  }
}

Line DifferenceGradients::axis_line(const Sample& sample, int variable, FunctionRange functions) {
  linalg::fill(direction_, 0);
  direction_[variable] = sizes_[variable];
  return {sample, direction_, functions};
}

Task<> DifferenceGradients::learn_typical_sizes(const Sample& sample, FunctionRange functions) {
  measure_sizes(sample);
  effort_ = Effort::thorough;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double start = std::abs(sample.x[variable]);
    if (start == 0 || start >= small_start * sizes_[variable]) continue;
    const bool is_defined = co_await calibrate_variable(sample, variable, functions);
    const double size =
        sizes_[variable] * std::exchange(lengths_[variable], 0) / usual_length(Stencil::central);
    if (is_defined) typical_sizes_[variable] = std::min(1.0, size);
    entries_(objective, variable) = 0;
  }
}

Task<bool> DifferenceGradients::calibrate_variable(const Sample& sample, int variable,
                                                   FunctionRange functions) {
  const double x = sample.x[variable];
  const double usual = rough_length(variable, x, Stencil::central);
  const double shortest = x != 0 ? usual * std::abs(x) / sizes_[variable] : usual;
  const bool is_defined = co_await ladder_.climb(axis_line(sample, variable, functions), usual, shortest,
                                                 function_sizes_, effort_);
  if (!is_defined) co_return false;
  lengths_[variable] = ladder_.length();
  store(variable, functions, ladder_.slopes(), entries_);
  store(variable, functions, ladder_.errors(), errors_);
  co_return true;
}

Task<bool> DifferenceGradients::difference_variable(const Sample& sample, int variable,
                                                    FunctionRange functions) {
  const double length =
      lengths_[variable] > 0 ? lengths_[variable] : rough_length(variable, sample.x[variable], stencil());
  const bool is_defined =
      co_await line_slopes_.measure(axis_line(sample, variable, functions), length, stencil(), slopes_);
  if (is_defined) store(variable, functions, slopes_, entries_);
  co_return is_defined;
}

// Finds the objective's entries for the blocked variables, given the gradients of the inequalities.
Task<bool> DifferenceGradients::lean_inward(const Sample& sample, const Gradients& gradients) {
  double length = 0;
  for (const int variable : blocked_) {
    length = std::max({length, lengths_[variable], rough_length(variable, sample.x[variable], stencil())});
  }
  for (int retreats = 0; retreats <= most_retreats; ++retreats, length *= retreat) {
    const std::optional<InwardCone> cone = inward_cone(problem_, sample, gradients, sizes_, 2 * length);
    if (!cone) continue;
    const bool is_defined = co_await difference_in_cone(sample, *cone, length);
    if (is_defined) co_return true;
  }
  co_return false;
}

// The slope along axis + radius e_j, less that along the axis, is radius times the slope along e_j.
Task<bool> DifferenceGradients::difference_in_cone(const Sample& sample, const InwardCone& cone,
                                                   double length) {
  for (int variable = 0; variable < problem_.variables; ++variable) {
    direction_[variable] = cone.axis[variable] * sizes_[variable];
  }
  slopes_[objective] = objective_error_ = 0;
  if (linalg::largest_magnitude(direction_) > 0) {
    const bool is_defined = co_await measure_objective(sample, length);
    if (!is_defined) co_return false;
  }
  const double axis_slope = slopes_[objective];
  const double axis_error = objective_error_;
  for (const int variable : blocked_) {
    const double tilt = cone.radius * sizes_[variable];
    const double on_axis = std::exchange(direction_[variable], direction_[variable] + tilt);
    const bool is_defined = co_await measure_objective(sample, length);
    if (!is_defined) co_return false;
    direction_[variable] = on_axis;
    entries_(objective, variable) = (slopes_[objective] - axis_slope) / tilt;
    errors_(objective, variable) = (objective_error_ + axis_error) / tilt;
  }
  co_return true;
}

// Along direction_.
Task<bool> DifferenceGradients::measure_objective(const Sample& sample, double length) {
  const Line line{sample, direction_, {objective, objective}};
  if (!is_sharpened_ || is_rough_) co_return co_await line_slopes_.measure(line, length, stencil(), slopes_);
  const bool is_defined = co_await ladder_.climb(line, length, length, function_sizes_, effort_);
  slopes_[objective] = ladder_.slopes()[objective];
  objective_error_ = ladder_.errors()[objective];
  co_return is_defined;
}

void DifferenceGradients::store(int variable, FunctionRange functions, ConstSpan slopes,
                                linalg::Matrix& table) const {
  for (int function = functions.first; function <= functions.last; ++function) {
    table(function, variable) = slopes[function] / sizes_[variable];
  }
}

void DifferenceGradients::compress(FunctionRange functions, Gradients& gradients) const {
  gradients.clear();
  for (int function = 0; function < problem_.functions(); ++function) {
    const bool is_wanted = function >= functions.first && function <= functions.last;
    for (int variable = 0; is_wanted && variable < problem_.variables; ++variable) {
      const double entry = entries_(function, variable);
      if (sizes_[variable] > 0 && entry != 0) gradients.push(variable, entry);
    }
    gradients.end_row();
  }
}

}  // namespace n4mcl::core
