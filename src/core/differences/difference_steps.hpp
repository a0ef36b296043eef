// The step and the stencil for each variable, from the noise and the curvature of the Lagrangian.
//
// With values that err by e and a curvature c, a forward difference errs by 2 e / h + c h / 2, which is least
// at h = 2 sqrt(e / c). A central one errs by e / h + c h^2 / 6 s if the curvature changes by about itself
// over a length s, which is least at h = cbrt(3 e s / c).
#pragma once

#include "core/differences/line_difference.hpp"
#include "core/differences/resolution.hpp"

namespace n4mcl::core {

struct AxisStep {
  double length = 0;  // Zero for a variable that cannot move.
  Stencil stencil = Stencil::forward;
};

class DifferenceSteps {
 public:
  DifferenceSteps(const Problem& problem, const Scales& scales, const Noise& noise,
                  const Resolution& resolution)
      : problem_(problem), scales_(scales), noise_(noise), resolution_(resolution) {}

  // `error` is that of a value of the Lagrangian at x.
  AxisStep choose(int variable, double x, double error, Stencil stencil) const;
  // For a first step that changed no value by enough; no longer than `step` if there is none to try.
  double lengthen(int variable, double x, AxisStep step) const;

  // The length s.
  double natural_length(int variable, double x) const;

  // For all steps from now on. False once they are as short as they will go.
  bool shorten();
  // Whether it is less than the usual step, as the first one is where x is far below its size.
  bool is_short(int variable, double x, AxisStep step) const;

 private:
  double usual_length(double size, double x, Stencil stencil) const;
  double balanced_length(int variable, double x, double error, Stencil stencil) const;

  const Problem& problem_;
  const Scales& scales_;
  const Noise& noise_;
  const Resolution& resolution_;
  double caution_ = 1;
};

}  // namespace n4mcl::core
