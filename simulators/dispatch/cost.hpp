// The cost per hour of a power in MW or MVAr.
#pragma once

#include <vector>

namespace n4mcl::dispatch {

struct Line {
  double slope = 0;
  double intercept = 0;

  double at(double x) const { return slope * x + intercept; }
};

struct ValueAndSlope {
  double value = 0;
  double slope = 0;
};

// A polynomial, or a convex piecewise linear function: the greatest of its segments' lines.
struct Cost {
  std::vector<double> polynomial{};  // highest power first
  std::vector<Line> segments{};      // none, or at least two

  ValueAndSlope polynomial_at(double power) const;
  double at(double power) const;
  Cost mirrored() const;  // p -> at(-p)
};

}  // namespace n4mcl::dispatch
