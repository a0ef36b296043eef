#include "core/differences/supplied_gradients.hpp"

#include <utility>

namespace n4mcl::core {

// The guard must see the inequalities themselves before an objective that is differenced.
SuppliedGradients::SuppliedGradients(Simulator& simulator)
    : simulator_(simulator), problem_(simulator.problem()), spared_(problem_.has_gradient) {
  if (!spared_.empty() && simulator.guards_objective() && spared_[objective] == 0)
    std::fill_n(spared_.begin() + 1, problem_.inequalities, 0);
}

Task<bool> SuppliedGradients::ask(const Sample& sample) {
  if (spared_.empty() || sample.x == point_) co_return true;
  point_.clear();
  const auto is_wanted = [&](int function) {
    return problem_.has_gradient[function] != 0 && sample.known[function] != 0;
  };
  if (simulator_.want(is_wanted)) co_await simulator_.ask_gradients(sample);
  gradients_.clear();
  for (int function = 0; function < problem_.functions(); ++function) {
    if (!is_wanted(function)) {
      gradients_.end_row();
    } else if (!simulator_.read_gradient(function, gradients_)) {
      co_return false;
    }
  }
  point_ = sample.x;
  co_return true;
}

void SuppliedGradients::continue_to(const Sample& sample, Sample& probe) const {
  const std::span<const char> is_spared = spared(sample);
  for (int function = 0; function < linalg::length(is_spared); ++function) {
    if (is_spared[function] == 0 || sample.known[function] == 0) continue;
    const linalg::SparseRow gradient = gradients_[function];
    double change = 0;
    for (int k = 0; k < gradient.size(); ++k)
      change += gradient.values[k] * (probe.x[gradient.indices[k]] - sample.x[gradient.indices[k]]);
    probe.values[function] = sample.values[function] + change;
    probe.known[function] = 1;
  }
}

void SuppliedGradients::overrule(const Sample& sample, Gradients& gradients) const {
  if (sample.x != point_) return;
  const Gradients estimated = std::exchange(gradients, {});
  for (int function = 0; function < problem_.functions(); ++function)
    gradients.append((problem_.has_gradient[function] != 0 ? gradients_ : estimated)[function]);
}

}  // namespace n4mcl::core
