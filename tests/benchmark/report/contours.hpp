// Level curves of a function of two variables, by marching squares.
#pragma once

#include <functional>

#include "report/svg.hpp"

namespace n4mcl::benchmark {

class Field {
 public:
  // Samples the function on a grid that reaches a little beyond the rectangle.
  Field(Point least, Point most, const std::function<double(Point)>& function);

  // Closed curves round the region where the function exceeds the level or is undefined. Where that region
  // leaves the rectangle, its curve closes outside.
  std::vector<Polyline> outlines_above(double level) const;
  // The value below which this share of the finite samples lies; zero if there are none.
  double quantile(double share) const;

 private:
  // The grid's edge from a node at or below the level to a neighbour above it.
  using Crossing = std::pair<int, int>;

  Point position(int node) const;
  bool is_above(int node, double level) const;
  Point locate(Crossing crossing, double level) const;

  Point least_;
  Point step_;
  std::vector<double> samples_;
};

}  // namespace n4mcl::benchmark
