#include "core/differences/difference_steps.hpp"

namespace n4mcl::core {
namespace {

// In sizes. Two steps to one side fit between the bounds, wherever the variable stands.
constexpr double longest_length = 0.1;
constexpr double longest_central_length = 0.25;

// A central step needs the third derivative, which is guessed as curvature / length, with a length of this
// share of the size. A variable that keeps its sign may have a pole at zero, so there the length is |x|, down
// to the second share of the usual one.
constexpr double natural_share = 0.1;
constexpr double least_natural_share = 1e-3;
// Such a variable moves by at most this share of |x|, but by no less than the second share of the usual step.
constexpr double pole_share = 0.5;
constexpr double least_pole_step = 0.1;

// A model's curvature can be far too small or large, so a step stays within these multiples of the usual one.
constexpr double most_usual_steps = 4;
constexpr double least_usual_steps = 1e-4;

// For a variable that a bound holds, a slope that is right to one part in this many is good enough. It
// becomes the bound's multiplier, which clean values can give to more digits.
constexpr double held_precision = 1e3;
constexpr double clean_held_precision = 1e5;

// Steps that prove too long are all multiplied by this, down to the second figure in all.
constexpr double shortening = 0.3;
constexpr double least_caution = 5e-3;

// A step moves x by at least this many of its roundings.
constexpr double least_roundings = 1e4;
// Up to the usual step, it moves x by this many, or the errors of its slopes would pass for curvature and
// shorten the next step again. And it changes each constraint by this many times its noise: the Lagrangian
// takes no account of one that has no multiplier yet.
constexpr double wanted_roundings = 1e6;
constexpr double least_constraint_change = 100;

// A variable may be in units so small that the usual step is lost in the values. It is then tried this much
// longer.
constexpr double lengthening = 1e3;

}  // namespace

// Before any curvature is known, each function is taken to bend by its own variation over a size. Between
// close bounds far from zero, the rounding of x itself is the noise.
double DifferenceSteps::usual_length(double size, double x, Stencil stencil) const {
  const double share = std::max(noise_.share(), linalg::machine_epsilon * std::abs(x) / size);
  return size * (stencil == Stencil::forward ? std::sqrt(share) : std::cbrt(share));
}

double DifferenceSteps::natural_length(int variable, double x) const {
  const double length = natural_share * scales_.size(variable, x);
  return problem_.has_one_sign(variable) && x != 0
             ? std::clamp(std::abs(x), least_natural_share * length, length)
             : length;
}

AxisStep DifferenceSteps::choose(int variable, double x, double error, Stencil stencil) const {
  const double size = scales_.size(variable, x);
  if (size == 0) return {};
  double length = usual_length(size, x, stencil);
  if (!resolution_.is_weighed()) {
    // A start far below its size may mean a variable in small units, or near a pole.
    if (x != 0 && !problem_.states_size(variable))
      length = std::min(length, std::sqrt(length / size) * std::abs(x));
  } else {
    if ((resolution_.knows_curvature(variable) || noise_.any()) && error > 0)
      length = balanced_length(variable, x, error, stencil);
    if (problem_.has_one_sign(variable) && x != 0 && !resolution_.is_held(variable)) {
      const double least = least_pole_step * usual_length(size, x, Stencil::forward);
      length = std::min(length, std::max(pole_share * std::abs(x), least));
    }
  }
  const double longest = stencil == Stencil::central ? longest_central_length : longest_length;
  return {caution_ * std::min(length, longest * size), stencil};
}

// Minimises noise plus truncation. With the error e and the curvature c that is 2 sqrt(e / c) for a forward
// difference, and cbrt(3 e / c3) for a central one, where c3 = c / natural_length.
double DifferenceSteps::balanced_length(int variable, double x, double error, Stencil stencil) const {
  const double size = scales_.size(variable, x);
  const double usual = usual_length(size, x, stencil);
  const double ratio = error / resolution_.curvature(variable);
  double length = 2 * std::sqrt(ratio);
  if (noise_.any()) length = std::min(length, most_usual_steps * usual_length(size, x, Stencil::forward));
  if (stencil == Stencil::central)
    length = std::max(length / 2, std::cbrt(3 * ratio * natural_length(variable, x)));
  if (noise_.any() && !resolution_.is_bending_seen(variable))
    length = std::min(length, most_usual_steps * usual);
  if (!resolution_.knows_curvature(variable)) length = std::min(length, usual);
  if (resolution_.is_held(variable)) {
    const double precision = noise_.any() ? held_precision : clean_held_precision;
    length = std::min(length, precision * error / resolution_.bound_multiplier(variable));
  }
  const double rounding = linalg::machine_epsilon * std::abs(x);
  const double wanted =
      std::max(wanted_roundings * rounding, least_constraint_change * resolution_.constraint_share() * size);
  return std::max({length, std::min(usual, wanted), least_roundings * rounding, least_usual_steps * usual});
}

bool DifferenceSteps::shorten() {
  if (shortening * caution_ < least_caution) return false;
  caution_ *= shortening;
  return true;
}

bool DifferenceSteps::is_short(int variable, double x, AxisStep step) const {
  return step.length < usual_length(scales_.size(variable, x), x, step.stencil);
}

double DifferenceSteps::lengthen(int variable, double x, AxisStep step) const {
  const double size = scales_.size(variable, x);
  const double usual = usual_length(size, x, step.stencil);
  if (step.length < usual) return std::min(usual, longest_length * size);
  return step.length > usual ? 0 : std::min(lengthening * usual, longest_length * size);
}

}  // namespace n4mcl::core
