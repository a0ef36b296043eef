#include "core/constant_functions.hpp"

#include "core/differences/directions.hpp"

namespace n4mcl::core {
namespace {

// The rounding error of terms up to about 1e5, and the slope that a difference makes of an ordinary one.
constexpr double rounding_value = 1e-10;
constexpr double rounding_slope = 1e-6;

// In sizes: short enough for a true gradient to predict the change to within the share.
constexpr double probe_distance = 1e-2;
constexpr double predicted_share = 0.5;
// A differenced gradient that predicts less than this share of the change is all truncation error.
constexpr double truncated_share = 1e-3;

}  // namespace

bool ConstantFunctions::is_suspect(const Sample& sample, int function, linalg::SparseRow gradient) const {
  if (std::abs(sample.values[function]) > rounding_value || gradient.size() == 0) return false;
  if (!natures_.empty() && natures_[function] == Nature::varying) return false;
  for (int k = 0; k < gradient.size(); ++k) {
    if (std::abs(gradient.values[k]) * scales_.all()[gradient.indices[k]] > rounding_slope) return false;
  }
  return true;
}

bool ConstantFunctions::has_suspect(const Sample& sample, const Gradients& gradients) const {
  for (int function = 1; function < gradients.rows(); ++function) {
    if (is_suspect(sample, function, gradients[function])) return true;
  }
  return false;
}

// Returns whether the gradient is nothing but error. A function that is stationary here need not be at the
// next point, so it stays unexamined.
bool ConstantFunctions::examine(int function, double change, double predicted, bool is_differenced) {
  const bool is_predicted = std::abs(change - predicted) <= predicted_share * std::abs(predicted);
  const bool is_constant = !is_predicted && std::abs(change) <= rounding_value;
  if (!is_constant && is_differenced && std::abs(predicted) < truncated_share * std::abs(change)) return true;
  natures_[function] = is_constant ? Nature::constant : Nature::varying;
  return is_constant;
}

Task<> ConstantFunctions::clear_rounding(const Sample& sample, Gradients& gradients, bool is_differenced) {
  const Problem& problem = simulator_.problem();
  natures_.resize(problem.functions());
  Sample probe(problem);
  Vector move = generic_direction(problem, sample.x, scales_.sizes(sample.x));
  linalg::scale(probe_distance, move);
  probe.x = sample.x;
  linalg::add_multiple(1, move, probe.x);

  Gradients cleared;
  cleared.append(gradients[objective]);
  for (int function = 1; function < problem.functions(); ++function) {
    bool is_error = is_suspect(sample, function, gradients[function]);
    if (is_error && natures_[function] == Nature::unexamined) {
      const bool is_defined = co_await simulator_.evaluate(probe, {1, problem.constraints()});
      if (!is_defined) co_return;
      is_error = examine(function, probe.values[function] - sample.values[function],
                         gradients[function].dot(move), is_differenced);
    }
    cleared.append(is_error ? linalg::SparseRow{} : gradients[function]);
  }
  gradients = cleared;
}

}  // namespace n4mcl::core
