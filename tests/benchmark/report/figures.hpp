// The manual's two figures, as SVG documents.
#pragma once

#include "measure/statistics.hpp"

namespace n4mcl::benchmark {

// Performance profiles of cost and of solver time: the share of the problems that a solver solves within a
// given factor of the best solver on each.
std::string draw_profiles(const std::vector<Series>& all);

struct Journey {
  std::string solver;
  std::vector<Vector> points;  // The start, then each iterate.
  long cost = 0;
};

// A panel for each journey, over the contours and constraints of a problem in two variables.
std::string draw_iterates(const Problem& problem, const std::vector<Journey>& journeys);

}  // namespace n4mcl::benchmark
