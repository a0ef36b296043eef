#include "report/contours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>

namespace n4mcl::benchmark {
namespace {

constexpr int cells = 100;  // Across the rectangle: a few pixels each.
// Rings of nodes beyond it. The outermost counts as below every level, which closes every curve.
constexpr int rings = 2;
constexpr int side = cells + 1 + 2 * rings;

bool is_outermost(int node) {
  const int column = node % side, row = node / side;
  return column == 0 || column == side - 1 || row == 0 || row == side - 1;
}

}  // namespace

Field::Field(Point least, Point most, const std::function<double(Point)>& function)
    : least_(least), step_{(most.x - least.x) / cells, (most.y - least.y) / cells}, samples_(side * side) {
  for (int node = 0; node < side * side; ++node) samples_[node] = function(position(node));
}

Point Field::position(int node) const {
  const int column = node % side - rings, row = node / side - rings;
  return {least_.x + column * step_.x, least_.y + row * step_.y};
}

bool Field::is_above(int node, double level) const {
  return !is_outermost(node) && (samples_[node] > level || std::isnan(samples_[node]));
}

Point Field::locate(Crossing crossing, double level) const {
  const auto [below, above] = crossing;
  double share = (level - samples_[below]) / (samples_[above] - samples_[below]);
  if (is_outermost(below) || !std::isfinite(share)) share = 0.5;
  const Point from = position(below), to = position(above);
  return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

std::vector<Polyline> Field::outlines_above(double level) const {
  // Going round a cell, each way into the region is joined to the next way out. A neighbouring cell goes
  // along the shared edge in the other direction, so one cell's way out is the other's way in.
  std::map<Crossing, Crossing> next;
  for (int node = 0; node < side * (side - 1); ++node) {
    if (node % side == side - 1) continue;
    const std::array<int, 4> corners{node, node + 1, node + side + 1, node + side};
    const auto corner = [&](int k) { return corners[k % 4]; };
    for (int k = 0; k < 4; ++k) {
      if (is_above(corner(k), level) || !is_above(corner(k + 1), level)) continue;
      int last = k + 1;
      while (is_above(corner(last + 1), level)) ++last;
      next[{corner(k), corner(k + 1)}] = {corner(last + 1), corner(last)};
    }
  }

  std::vector<Polyline> outlines;
  while (!next.empty()) {
    Crossing crossing = next.begin()->first;
    Polyline outline{locate(crossing, level)};
    while (const auto link = next.extract(crossing)) {
      crossing = link.mapped();
      outline.push_back(locate(crossing, level));
    }
    outlines.push_back(std::move(outline));
  }
  return outlines;
}

double Field::quantile(double share) const {
  std::vector<double> finite;
  std::copy_if(samples_.begin(), samples_.end(), std::back_inserter(finite),
               [](double value) { return std::isfinite(value); });
  if (finite.empty()) return 0;
  std::sort(finite.begin(), finite.end());
  return finite[static_cast<std::size_t>(share * static_cast<double>(finite.size() - 1))];
}

}  // namespace n4mcl::benchmark
