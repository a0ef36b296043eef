#include "core/linear_functions.hpp"

#include "core/scales.hpp"

namespace n4mcl::core {
namespace {

// Departures from a plane, relative to the terms summed. The first is well above the rounding of a long sum,
// and a mark wrongly dropped costs only gradients. The second is above the rounding of single precision.
constexpr double least_departure = 1e-10;
constexpr double plain_departure = 3e-7;

double sum_of_magnitudes(linalg::SparseRow gradient, ConstSpan x) {
  double sum = 0;
  for (int k = 0; k < gradient.size(); ++k) sum += std::abs(gradient.values[k] * x[gradient.indices[k]]);
  return sum;
}

}  // namespace

LinearFunctions::LinearFunctions(const Problem& problem, const Settings& settings, Findings& findings)
    : findings_(findings) {
  if (settings.differences != Differences::none) return;
  marks_ = static_cast<int>(std::count(problem.linear.begin(), problem.linear.end(), 1));
  if (!any()) return;
  planes_.reserve(problem.linear.size());
  for (const char mark : problem.linear) planes_.push_back({.is_marked = mark != 0});
  const Scales scales(problem);
  scales_.assign(scales.all().begin(), scales.all().end());
}

FunctionRange LinearFunctions::kept_range() const {
  FunctionRange range{0, linalg::length(planes_) - 1};
  while (range.first <= range.last && !is_kept(range.first)) ++range.first;
  while (range.first <= range.last && !is_kept(range.last)) --range.last;
  return range;
}

void LinearFunctions::keep(int function, const Sample& sample, linalg::SparseRow gradient) {
  Plane& plane = planes_[function];
  plane.offset = sample.values[function] - gradient.dot(sample.x);
  plane.magnitude = std::abs(sample.values[function]) + sum_of_magnitudes(gradient, sample.x) +
                    sum_of_magnitudes(gradient, scales_);
  plane.row = gradients_.rows();
  gradients_.append(gradient);
}

void LinearFunctions::watch(const Sample& sample) {
  for (int function = 0; function < linalg::length(planes_); ++function) {
    if (sample.known[function] == 0 || !is_kept(function)) continue;
    Plane& plane = planes_[function];
    const double value = sample.values[function];
    const double implied = plane.offset + gradient(function).dot(sample.x);
    const double magnitude =
        plane.magnitude + std::abs(value) + sum_of_magnitudes(gradient(function), sample.x);
    if (std::abs(value - implied) <= least_departure * magnitude) continue;
    plane.is_marked = false;
    --marks_;
    ++findings_.belied_marks;
    const double departure = std::abs(value - implied) / magnitude;
    if (departure > largest_departure_) {
      largest_departure_ = departure;
      findings_.not_linear = {{function}, value, implied};
    }
  }
}

bool LinearFunctions::is_plainly_belied() const { return largest_departure_ > plain_departure; }

}  // namespace n4mcl::core
