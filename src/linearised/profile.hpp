// What is known of one term's slack along a segment,  s(theta) = s(0) + theta s'(0) + theta^2 q(theta).
// The curvature q is interpolated linearly between the points simulated, so one point gives the thesis's
// quadratic interpolation, and a root sought between two is a regula falsi on q.
#pragma once

#include <vector>

namespace n4mcl::linearised {

class Profile {
 public:
  void reset(double slack, double slope);
  void record(double theta, double slack);

  double at(double theta) const;
  // How much slack the term has had in hand on the way to theta: the measure of an accurate root.
  double depth(double theta) const;
  // Where the slack falls to this share of the depth, given that it is above at `low` and below at `high`.
  double crossing(double share, double low, double high) const;

 private:
  struct Knot {
    double theta;
    double curvature;
  };

  double slack_ = 0;
  double slope_ = 0;
  std::vector<Knot> knots_;  // In order of theta.
};

}  // namespace n4mcl::linearised
