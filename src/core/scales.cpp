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

// A scale is too large if f would bend over it by this many times its size. It falls by at most the share at
// a time.
constexpr double most_bending = 1e3;
constexpr double least_shrinking = 1e-6;
// |x| is an offset if f would bend over it by this many times its size, which a narrow valley seldom does.
constexpr double offset_bending = 1e5;

}  // namespace

Scales::Scales(const Problem& problem)
    : problem_(problem), scales_(problem.variables), origins_(problem.variables) {
  for (int variable = 0; variable < problem.variables; ++variable) {
    if (problem.states_size(variable)) origins_[variable] = problem.start[variable];
    scales_[variable] = guess(variable);
  }
  typical_ = scales_;
}

double Scales::guess(int variable) const {
  const double usual = problem_.states_size(variable) ? problem_.typical_sizes[variable]
                                                      : std::max(1.0, std::abs(problem_.start[variable]));
  return std::min(usual, width(variable));
}

double Scales::width(int variable) const {
  const double width = problem_.upper[variable] - problem_.lower[variable];
  return width > 0 ? width : linalg::infinity;
}

double Scales::size(int variable, double x) const {
  const double width = problem_.upper[variable] - problem_.lower[variable];
  return width <= least_width * std::abs(x)
             ? 0
             : std::min(std::max(extent(variable, x), scales_[variable]), width);
}

Vector Scales::sizes(ConstSpan x) const {
  Vector all(problem_.variables);
  for (int variable = 0; variable < problem_.variables; ++variable)
    all[variable] = size(variable, x[variable]);
  return all;
}

void Scales::correct(const Sample& start, const Gradients& gradients, Errors errors) {
  const linalg::SmallVector<Lengths> lengths =
      start_lengths_.emplace(problem_, scales_, start, gradients, errors).find();
  bool is_any_narrowed = false;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (problem_.states_size(variable)) continue;
    const double shortest = lengths[variable].shortest;
    double& scale = scales_[variable];
    if (start.x[variable] == 0 && shortest > large_ratio * scale && shortest < largest_ratio * scale) {
      scale = std::min(shortest / tolerated_ratio, width(variable));
    } else {
      scale = narrowed(variable, lengths[variable]);
      is_any_narrowed = is_any_narrowed || scale < guess(variable);
    }
  }
  if (!is_any_narrowed) start_lengths_.reset();
  typical_ = scales_;
}

// The mean length if that is far below the guess, but not less than the start.
double Scales::narrowed(int variable, const Lengths& lengths) const {
  const double scale = guess(variable);
  if (tolerated_ratio * lengths.shortest >= scale || tolerated_ratio * lengths.mean() >= scale) return scale;
  return std::min(scale, std::max(std::abs(problem_.start[variable]), lengths.mean()));
}

// A scale that is too large shows in the curvature. One that is too small would freeze its variable unseen.
void Scales::reconsider(const Sample& sample, const Gradients& gradients) {
  if (!start_lengths_ || !start_lengths_->note_growth(sample, gradients)) return;
  const linalg::SmallVector<Lengths> lengths = start_lengths_->find();
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double scale = narrowed(variable, lengths[variable]);
    if (scale > large_ratio * typical_[variable]) typical_[variable] = scale;
  }
}

double Scales::wanted(int variable, double x, double curvature, double objective_size) const {
  const double scale = scales_[variable];
  if (problem_.is_fixed(variable)) return scale;
  double typical = typical_[variable];
  if (!problem_.states_size(variable) &&
      curvature > most_bending * objective_size * (scale / typical) * (scale / typical))
    typical = scale * std::sqrt(most_bending * objective_size / curvature);
  return std::min(std::max({extent(variable, x), typical, least_shrinking * scale}), width(variable));
}

// A pressure of 101,325 Pa may matter to within a few. Its magnitude is then an offset, and no floor for its
// scale.
void Scales::move_origins(ConstSpan x, ConstSpan curvatures, double objective_size) {
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double scales = extent(variable, x[variable]) / scales_[variable];
    const bool is_offset = tolerated_ratio * scales > 1 &&
                           curvatures[variable] * scales * scales > offset_bending * objective_size;
    if (is_offset && !problem_.states_size(variable)) origins_[variable] = x[variable];
  }
}

// When one scale must change, all are brought up to date.
void Scales::follow(ConstSpan x, ConstSpan curvatures, double objective_size) {
  move_origins(x, curvatures, objective_size);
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
