// Finds the cheapest dispatch of a network with n4mcl.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "dispatch/solution.hpp"

namespace n4mcl::dispatch {

struct Progress {
  int iteration;
  double cost;
  double violation;  // per unit
};

struct Controls {
  int iteration_limit = 1000;
  std::optional<double> time_limit;  // seconds
  std::function<void(const Progress&)> watch;
  std::function<bool()> interrupted;  // asked before each simulation
};

enum class Verdict { optimal, infeasible, unfinished };

struct Outcome {
  Verdict verdict = Verdict::unfinished;
  std::string message;
  int iterations = 0;
  int simulations = 0;
  Solution solution;  // the best point found, whatever the verdict
};

Outcome solve(const Network& network, const Controls& controls = {});

}  // namespace n4mcl::dispatch
