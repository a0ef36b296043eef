#include "workers.hpp"

#include <cstdio>
#include <mutex>
#include <n4mcl/n4mcl.hpp>
#include <thread>

#include "measure/meter.hpp"
#include "problems/noise.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr std::chrono::milliseconds simulation_time{10};

struct TimedResult {
  Result result;
  double seconds;
};

TimedResult solve(const Problem& problem, int threads) {
  std::mutex mutex;  // The problem's functions have work space of their own.
  const auto simulate = [&](Request& request) {
    std::this_thread::sleep_for(simulation_time);
    const std::lock_guard lock(mutex);
    problem.functions->evaluate(request.x(), request.values());
    add_noise(problem, request.x(), request.values());
  };
  const Stopwatch stopwatch;
  Result result = minimize(SimulatedProblem{.start = problem.start,
                                            .lower = problem.lower,
                                            .upper = problem.upper,
                                            .inequalities = problem.inequalities,
                                            .equalities = problem.equalities,
                                            .simulator = simulate},
                           {.differences = Differences::forward, .threads = threads});
  return {std::move(result), stopwatch.seconds()};
}

}  // namespace

bool compare_workers(const ProblemSet& set, const Options& options) {
  bool is_alike = true;
  std::puts("problem                 n status  calls serial_seconds workers seconds speed_up same");
  for (const auto& make : set.makers) {
    Problem problem = make();
    problem.noise = options.noise;
    const auto [serial, serial_seconds] = solve(problem, 1);
    const auto [batched, seconds] = solve(problem, options.workers);
    const bool is_same = batched.x == serial.x && batched.simulations == serial.simulations;
    std::printf("%-20s %4d %6d %6d %14.2f %7d %7.2f %8.1f %4s\n", problem.name.c_str(), problem.variables(),
                static_cast<int>(serial.status), serial.simulations, serial_seconds, options.workers, seconds,
                serial_seconds / seconds, is_same ? "yes" : "no");
    is_alike = is_alike && is_same;
  }
  return is_alike;
}

}  // namespace n4mcl::benchmark
