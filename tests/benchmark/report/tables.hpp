// The tables on standard output.
#pragma once

#include "measure/statistics.hpp"

namespace n4mcl::benchmark {

// Rows appear as runs end, under a heading that is printed with the first.
class RowTable {
 public:
  void print(const std::string& solver, const Row& row);
  // Sets the rows, if there were any, apart from what follows.
  void close() const;

 private:
  bool has_heading_ = false;
};

void print_verdicts(const std::vector<Series>& all);
void print_ratios(const Series& ours, const Series& peer);

// Only problems on which the first run and the cold one both end well are compared.
struct WarmStarts {
  std::string solver;
  Vector ratios;  // Warm cost over cold cost; infinite where the warm run does not end well.
  int left_out = 0;
  int breaches = 0;
};

void print_warm_starts(const std::vector<WarmStarts>& all);

}  // namespace n4mcl::benchmark
