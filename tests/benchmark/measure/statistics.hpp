// Figures that sum up many runs.
#pragma once

#include "measure/trial.hpp"

namespace n4mcl::benchmark {

struct Row {
  std::string problem;
  int variables = 0;
  int constraints = 0;
  Measures measures;
};

// One solver's runs. Series that are compared hold the same problems in the same order.
struct Series {
  std::string solver;
  std::vector<Row> rows;
};

using Quantity = double (*)(const Measures&);
inline double cost(const Measures& measures) { return static_cast<double>(measures.tally.cost()); }
inline double cost_to_answer(const Measures& measures) {
  return static_cast<double>(measures.tally.cost_to_answer);
}
inline double solver_seconds(const Measures& measures) { return measures.seconds; }

// The geometric mean of ours over theirs, on the problems that both solve; NaN if there are none.
double mean_ratio(const Series& ours, const Series& theirs, Quantity quantity);

// In ascending order, for each problem that `one` solves, its quantity over the least among those of `all`
// that solve it: the steps of its performance profile.
Vector ratios_to_best(const Series& one, const std::vector<Series>& all, Quantity quantity);

// NaN if there are no values.
double median(Vector values);

}  // namespace n4mcl::benchmark
