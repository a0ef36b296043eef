#include "measure/statistics.hpp"

#include <cmath>

namespace n4mcl::benchmark {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

// A quantity of zero was not measured: a problem without a minimum has no cost to answer.
bool counts(const Row& row, Quantity quantity) {
  return row.measures.is_solved() && quantity(row.measures) > 0;
}

}  // namespace

double mean_ratio(const Series& ours, const Series& theirs, Quantity quantity) {
  double logarithms = 0;
  int pairs = 0;
  for (std::size_t k = 0; k < ours.rows.size(); ++k) {
    if (!counts(ours.rows[k], quantity) || !counts(theirs.rows[k], quantity)) continue;
    logarithms += std::log(quantity(ours.rows[k].measures) / quantity(theirs.rows[k].measures));
    ++pairs;
  }
  return pairs == 0 ? undefined : std::exp(logarithms / pairs);
}

Vector ratios_to_best(const Series& one, const std::vector<Series>& all, Quantity quantity) {
  Vector ratios;
  for (std::size_t k = 0; k < one.rows.size(); ++k) {
    if (!counts(one.rows[k], quantity)) continue;
    double least = infinity;
    for (const Series& other : all) {
      if (counts(other.rows[k], quantity)) least = std::min(least, quantity(other.rows[k].measures));
    }
    ratios.push_back(quantity(one.rows[k].measures) / least);
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios;
}

double median(Vector values) {
  if (values.empty()) return undefined;
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace n4mcl::benchmark
