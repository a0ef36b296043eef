#include "dispatch/matpower/costs.hpp"

#include <algorithm>
#include <cmath>

namespace n4mcl::dispatch {
namespace {

enum CostModel { piecewise_linear = 1, polynomial = 2 };

// Points on a convex curve, printed to five digits, may lie this share of the largest cost off it.
constexpr double printing_error = 1e-4;
// Slopes that differ by less than this share are one, and differ by rounding.
constexpr double slope_rounding = 1e-12;

std::vector<double> read_terms(const Record& record, int numbers_a_term) {
  using cost_column::count;
  constexpr int most_terms = std::numeric_limits<int>::max() / 4;
  const int last = count.number + numbers_a_term * record.integer(count, 0, most_terms);
  if (!record.has({last, ""})) record.refuse(count, "the row has fewer");
  std::vector<double> terms;
  for (int column = count.number + 1; column <= last; ++column) {
    terms.push_back(record.number({column, "a cost term"}));
  }
  return terms;
}

// `points` holds power, cost, power, cost...
std::vector<Line> segments_through(const std::vector<double>& points, const Record& record) {
  std::vector<Line> segments;
  for (size_t k = 2; k < points.size(); k += 2) {
    const double run = points[k] - points[k - 2];
    const double rise = points[k + 1] - points[k - 1];
    if (run == 0 && rise == 0) continue;
    const double slope = rise / run;
    if (run <= 0 || !std::isfinite(slope))
      record.refuse("the powers of a piecewise linear cost must increase");
    if (!segments.empty() && std::abs(slope - segments.back().slope) <= slope_rounding * std::abs(slope))
      continue;
    segments.push_back({slope, points[k + 1] - slope * points[k]});
  }
  return segments;
}

// The greatest of the lines passes through every point only if the slopes rise.
void require_convex(const Cost& cost, const std::vector<double>& points, const Record& record) {
  double largest = 0;
  double worst = 0;
  for (size_t k = 0; k < points.size(); k += 2) {
    largest = std::max(largest, std::abs(points[k + 1]));
    worst = std::max(worst, cost.at(points[k]) - points[k + 1]);
  }
  if (worst > printing_error * largest) {
    record.refuse("this piecewise linear cost is not convex: its slope must not fall as the power rises");
  }
}

}  // namespace

Cost read_cost(const Record& record) {
  if (record.integer(cost_column::model, piecewise_linear, polynomial) == polynomial) {
    return {.polynomial = read_terms(record, 1)};
  }
  const std::vector<double> points = read_terms(record, 2);
  if (points.size() < 4) record.refuse(cost_column::count, "a piecewise linear cost needs two points");
  Cost cost{.segments = segments_through(points, record)};
  if (cost.segments.empty()) return {.polynomial = {points[1]}};
  if (cost.segments.size() == 1) return {.polynomial = {cost.segments[0].slope, cost.segments[0].intercept}};
  require_convex(cost, points, record);
  return cost;
}

}  // namespace n4mcl::dispatch
