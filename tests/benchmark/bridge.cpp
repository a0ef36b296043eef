// A problem file, its meter and its judge as C functions, so that from_python.py measures as n4mcl-benchmark
// does.
#include <array>
#include <cstdio>

#include "measure/meter.hpp"
#include "measure/verdict.hpp"
#include "problems/problem_file.hpp"

using namespace n4mcl::benchmark;

struct Bridge {
  explicit Bridge(Problem given) : problem(std::move(given)), meter(problem) {}
  Problem problem;
  Meter meter;
};

extern "C" {

// Writes the numbers of variables, inequalities and equalities. Null, with a message, for a bad file.
Bridge* bridge_open(const char* path, int has_gradients, double noise, int* sizes) {
  try {
    Problem problem = read_problem(path);
    problem.has_gradients = has_gradients != 0;
    problem.noise = noise;
    std::ranges::copy(std::array{problem.variables(), problem.inequalities, problem.equalities}, sizes);
    return new Bridge(std::move(problem));
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return nullptr;
  }
}

void bridge_start(const Bridge* bridge, double* start, double* lower, double* upper) {
  std::ranges::copy(bridge->problem.start_within_bounds(), start);
  std::ranges::copy(bridge->problem.lower, lower);
  std::ranges::copy(bridge->problem.upper, upper);
}

void bridge_values(Bridge* bridge, const double* x, double* values) {
  std::ranges::copy(bridge->meter.values(x), values);
}

void bridge_gradients(Bridge* bridge, const double* x, double* gradients) {
  bridge->meter.write_gradients(x, 0, 1 + bridge->problem.constraints(), gradients);
}

// Frees the bridge. Returns the cost if x is a listed minimum, and else its negative.
long bridge_close(Bridge* bridge, const double* x) {
  const std::unique_ptr<Bridge> owner(bridge);
  const ConstSpan point(x, bridge->problem.variables());
  const long cost = bridge->meter.tally().cost();
  return is_listed_minimum(bridge->problem, point, bridge->problem.values_at(point)) ? cost : -cost;
}
}
