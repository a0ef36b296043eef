#include "bounded_stopping.hpp"

#include "linalg/vectors.hpp"
#include "run/quiet_arithmetic.hpp"

namespace n4mcl::fortran {
namespace {

// One short step that fails shows only that it overshot, as across a valley narrower than DXMIN. The next two
// are shortened from what it showed.
constexpr int most_short_failures = 3;

}  // namespace

std::optional<core::Status> BoundedStopping::judge(const SimulatedPoint& point) {
  const run::QuietArithmetic quiet;
  if (point.indic <= 0 || !std::isfinite(point.f) || !linalg::all_finite(point.g)) return std::nullopt;
  const bool is_first = best_.x.empty();
  if (is_first || point.f < best_.f) {
    short_failures_ = 0;
  } else if (is_within_resolution(point.x)) {
    ++short_failures_;
  }
  // Near the end f settles to its last bit before the gradient does, so a tie goes to the smaller gradient.
  const double size = gradient_size(point);
  if (is_first || point.f < best_.f || (point.f == best_.f && size < best_gradient_size_)) {
    best_ = point;
    best_gradient_size_ = size;
  }
  if (best_gradient_size_ <= epsabs_) return core::Status::converged;
  if (short_failures_ == most_short_failures) return core::Status::stalled;
  return std::nullopt;
}

// The root mean square over the free variables. One is blocked if it is within its resolution of the bound
// towards which f descends.
double BoundedStopping::gradient_size(const SimulatedPoint& point) const {
  double length = 0;
  int free_variables = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double slope = point.g[variable];
    const double room = slope > 0 ? point.x[variable] - problem_.lower[variable]
                                  : problem_.upper[variable] - point.x[variable];
    if (room <= resolution_[variable]) continue;
    length = std::hypot(length, slope);
    ++free_variables;
  }
  return length / std::sqrt(std::max(free_variables, 1));
}

bool BoundedStopping::is_within_resolution(core::ConstSpan x) const {
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (std::abs(x[variable] - best_.x[variable]) > resolution_[variable]) return false;
  }
  return true;
}

}  // namespace n4mcl::fortran
