// The stopping tests of N2QN1, which N2MCL0 keeps. They are absolute, where those of a run are relative.
#pragma once

#include <optional>

#include "core/result.hpp"

namespace n4mcl::fortran {

struct SimulatedPoint {
  core::Vector x;
  double f = 0;
  core::Vector g;
  int indic = 0;
};

class BoundedStopping {
 public:
  // `problem` is that of the run, and `resolution` is DXMIN.
  BoundedStopping(const core::Problem& problem, core::ConstSpan resolution, double epsabs)
      : problem_(problem), resolution_(resolution), epsabs_(epsabs) {}

  // Keeps the point if it is the best so far, and gives the verdict if it ends the run.
  std::optional<core::Status> judge(const SimulatedPoint& point);

  // Its x is empty until a point was defined.
  const SimulatedPoint& best() const { return best_; }
  double best_gradient_size() const { return best_gradient_size_; }

 private:
  double gradient_size(const SimulatedPoint& point) const;
  bool is_within_resolution(core::ConstSpan x) const;

  const core::Problem& problem_;
  core::ConstSpan resolution_;
  double epsabs_;
  SimulatedPoint best_;
  double best_gradient_size_ = 0;
  int short_failures_ = 0;  // Trials within the resolution of the best point that did not lower f.
};

}  // namespace n4mcl::fortran
