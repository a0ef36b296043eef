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

Task<> ConstantFunctions::clear_rounding(const Sample& sample, Gradients& gradients) {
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
    const bool is_in_doubt = is_suspect(sample, function, gradients[function]);
    if (is_in_doubt && natures_[function] == Nature::unexamined) {
      const bool is_defined = co_await simulator_.evaluate(probe, {1, problem.constraints()});
      if (!is_defined) co_return;
      const double change = probe.values[function] - sample.values[function];
      const double predicted = gradients[function].dot(move);
      const bool is_predicted = std::abs(change - predicted) <= predicted_share * std::abs(predicted);
      natures_[function] =
          is_predicted || std::abs(change) > rounding_value ? Nature::varying : Nature::constant;
    }
    cleared.append(is_in_doubt && natures_[function] == Nature::constant ? linalg::SparseRow{}
                                                                         : gradients[function]);
  }
  gradients = cleared;
}

}  // namespace n4mcl::core
