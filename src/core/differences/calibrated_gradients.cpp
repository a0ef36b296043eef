#include "core/differences/calibrated_gradients.hpp"

namespace n4mcl::core {
namespace {

// Two steps to one side must fit between the bounds, wherever the variable stands.
constexpr double longest_length = 0.25;

}  // namespace

double usual_central_length() { return std::cbrt(linalg::machine_epsilon); }

CalibratedGradients::CalibratedGradients(Simulator& simulator, const Scales& scales, const Sample& sample,
                                         const Gradients& given)
    : simulator_(simulator),
      problem_(simulator.problem()),
      sample_(sample),
      ladder_(simulator),
      leaning_(simulator, &ladder_),
      sizes_(scales.sizes(sample.x)),
      function_sizes_(problem_.functions()),
      direction_(problem_.variables),
      columns_(problem_.variables),
      errors_of_zeros_(problem_.functions()) {
  // A constraint far from zero needs no accurate gradient, so its value counts towards its size.
  for (int function = 0; function < problem_.functions(); ++function) {
    const double value = function == objective ? 0 : std::abs(sample.values[function]);
    function_sizes_[function] = std::max(value, largest_change(given[function], sizes_));
  }
}

Task<bool> CalibratedGradients::estimate() {
  Announcement announcement(simulator_.lookahead(), sample_.x);
  for (int variable = 0; announcement.is_wanted() && variable < problem_.variables; ++variable) {
    if (sizes_[variable] == 0) continue;
    direction_[variable] = sizes_[variable];
    ladder_.announce_climb({sample_, direction_, known_functions(sample_)}, usual_length(variable),
                           announcement);
    direction_[variable] = 0;
  }
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (sizes_[variable] == 0) continue;
    const bool is_defined = co_await calibrate(variable, Effort::quick);
    if (!is_defined) co_return false;
  }
  co_return co_await lean_inward();
}

Task<bool> CalibratedGradients::reconsider(int variable) {
  const bool is_defined = co_await calibrate(variable, Effort::thorough);
  if (!is_defined) co_return false;
  co_return co_await lean_inward();
}

// Between close bounds far from zero, the rounding of x itself is the noise.
double CalibratedGradients::usual_length(int variable) const {
  return std::min(usual_central_length() * std::cbrt(std::max(1.0, remoteness_of(variable))), longest_length);
}

Task<bool> CalibratedGradients::calibrate(int variable, Effort effort) {
  const double remoteness = remoteness_of(variable);
  const double usual = usual_length(variable);
  const FunctionRange functions = known_functions(sample_);
  direction_[variable] = sizes_[variable];
  const bool is_defined =
      co_await ladder_.climb({sample_, direction_, functions}, usual,
                             remoteness > 0 ? usual * remoteness : usual, function_sizes_, effort);
  direction_[variable] = 0;
  if (!is_defined) {
    simulator_.findings().note({Failure::Cause::no_differences, {-1, variable}});
    co_return false;
  }
  columns_[variable].clear();
  for (int function = functions.first; function <= functions.last; ++function) {
    const double slope = ladder_.slopes()[function];
    if (!std::isnan(slope))
      note(variable, {function, slope / sizes_[variable], ladder_.errors()[function] / sizes_[variable]});
  }
  if (functions.first == objective && std::isnan(ladder_.slopes()[objective])) {
    blocked_.push_back(variable);
    blocked_length_ = std::max({blocked_length_, usual, ladder_.length()});
  }
  co_return true;
}

Task<bool> CalibratedGradients::lean_inward() {
  if (blocked_.empty()) co_return true;
  const Gradients gradients = slopes();
  const bool has_room = co_await leaning_.differentiate(
      {sample_, gradients, sizes_, blocked_, blocked_length_, Stencil::central, function_sizes_[objective]});
  for (int k = 0; has_room && k < linalg::length(blocked_); ++k)
    note(blocked_[k], {objective, leaning_.slopes()[k], leaning_.errors()[k]});
  blocked_.clear();
  blocked_length_ = 0;
  co_return has_room;
}

void CalibratedGradients::note(int variable, Entry entry) {
  if (entry.slope != 0) return columns_[variable].push_back(entry);
  double& largest = errors_of_zeros_[entry.function];
  largest = std::max(largest, entry.error * sizes_[variable]);
}

Gradients CalibratedGradients::by_functions(double Entry::*number) const {
  std::vector<std::vector<std::pair<int, double>>> rows(problem_.functions());
  for (int variable = 0; variable < problem_.variables; ++variable) {
    for (const Entry& entry : columns_[variable]) rows[entry.function].emplace_back(variable, entry.*number);
  }
  Gradients gradients;
  for (const auto& row : rows) {
    for (const auto& [variable, value] : row) gradients.push(variable, value);
    gradients.end_row();
  }
  return gradients;
}

}  // namespace n4mcl::core
