#include "core/scales.hpp"

#include "linalg/vectors.hpp"

namespace n4mcl::core {
namespace {

// Bounds closer than this many roundings of x hold too few numbers for a difference.
constexpr double least_width = 32 * linalg::machine_epsilon;

// A scale changes when it is wrong by this factor. Models lose a little at each change.
constexpr double tolerated_ratio = 10;

// A variable that starts at zero is in large units if every function needs this many scales to change by its
// own size. Beyond the second ratio the slope is taken for rounding error.
constexpr double large_ratio = 300;
constexpr double largest_ratio = 1e12;
// A value below the first figure is taken for rounding error too, if value / slope is below the second.
constexpr double least_value = 1e-10;
constexpr double least_length = 1e-14;

// A value below this many times its noise says nothing of the size of its function.
constexpr double visible_levels = 100;

// A scale is too large if f would bend over it by this many times its size. It falls by at most the share at
// a time.
constexpr double most_bending = 1e3;
constexpr double least_shrinking = 1e-6;

// The moves of one variable that would change each function by its own size.
struct Lengths {
  void add(double length) {
    shortest = std::min(shortest, length);
    sum_of_logarithms += std::log(length);
    ++count;
  }
  double mean() const { return std::exp(sum_of_logarithms / count); }

  double shortest = linalg::infinity;
  double sum_of_logarithms = 0;
  int count = 0;
};

}  // namespace

Scales::Scales(const Problem& problem) : problem_(problem), scales_(problem.variables) {
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double guess = problem.states_size(variable) ? problem.typical_sizes[variable] : 1;
    scales_[variable] = std::min(std::max(guess, std::abs(problem.start[variable])), width(variable));
  }
  typical_ = scales_;
}

double Scales::width(int variable) const {
  const double width = problem_.upper[variable] - problem_.lower[variable];
  return width > 0 ? width : linalg::infinity;
}

double Scales::size(int variable, double x) const {
  const double width = problem_.upper[variable] - problem_.lower[variable];
  return width <= least_width * std::abs(x) ? 0 : std::min(std::max(std::abs(x), scales_[variable]), width);
}

Vector Scales::sizes(ConstSpan x) const {
  Vector all(problem_.variables);
  for (int variable = 0; variable < problem_.variables; ++variable)
    all[variable] = size(variable, x[variable]);
  return all;
}

void Scales::correct(const Sample& start, const Gradients& gradients, ConstSpan noise) {
  linalg::SmallVector<Lengths> lengths(problem_.variables);
  for (int function = known_functions(start).first; function < problem_.functions(); ++function) {
    const linalg::SparseRow gradient = gradients[function];
    double magnitude = std::abs(start.values[function]);
    if (!noise.empty() && magnitude < visible_levels * noise[function]) magnitude = 0;
    for (int k = 0; k < gradient.size(); ++k) {
      const int variable = gradient.indices[k];
      const double extent = std::min(std::abs(start.x[variable]), width(variable));
      magnitude = std::max(magnitude, std::abs(gradient.values[k]) * extent);
    }
    for (int k = 0; k < gradient.size(); ++k) {
      const double length = magnitude / std::abs(gradient.values[k]);
      if (length >= least_length || magnitude > least_value) lengths[gradient.indices[k]].add(length);
    }
  }
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const Lengths& own = lengths[variable];
    if (problem_.states_size(variable) || own.count == 0) continue;
    double& scale = scales_[variable];
    const double x = std::abs(start.x[variable]);
    if (tolerated_ratio * own.shortest < scale && tolerated_ratio * own.mean() < scale) {
      scale = std::min(scale, std::max(x, own.mean()));
    } else if (x == 0 && own.shortest > large_ratio * scale && own.shortest < largest_ratio * scale) {
      scale = std::min(own.shortest / tolerated_ratio, width(variable));
    }
  }
  typical_ = scales_;
}

double Scales::wanted(int variable, double x, double curvature, double objective_size) const {
  const double scale = scales_[variable];
  if (problem_.is_fixed(variable)) return scale;
  double typical = typical_[variable];
  if (!problem_.states_size(variable) &&
      curvature > most_bending * objective_size * (scale / typical) * (scale / typical))
    typical = scale * std::sqrt(most_bending * objective_size / curvature);
  return std::min(std::max({std::abs(x), typical, least_shrinking * scale}), width(variable));
}

// When one scale must change, all are brought up to date.
void Scales::follow(ConstSpan x, ConstSpan curvatures, double objective_size) {
  bool is_due = false;
  for (int variable = 0; variable < problem_.variables && !is_due; ++variable) {
    const double scale = wanted(variable, x[variable], curvatures[variable], objective_size);
    is_due = scale > tolerated_ratio * scales_[variable] || tolerated_ratio * scale < scales_[variable];
  }
  for (int variable = 0; is_due && variable < problem_.variables; ++variable)
    scales_[variable] = wanted(variable, x[variable], curvatures[variable], objective_size);
}

void Scales::widen(int variable, double move) {
  const double scale = std::min(tolerated_ratio * move * scales_[variable], width(variable));
  if (scale > scales_[variable]) typical_[variable] = scales_[variable] = scale;
}

}  // namespace n4mcl::core
