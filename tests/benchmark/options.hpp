// The command line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace n4mcl::benchmark {

struct Solver {
  enum Kind { curved, linearised, slsqp, ipopt, cobyla };
  Kind kind;
  const char* name;

  bool is_ours() const { return kind == curved || kind == linearised; }
};

inline constexpr Solver all_solvers[] = {{Solver::curved, "curved"},
                                         {Solver::linearised, "linearised"},
                                         {Solver::slsqp, "slsqp"},
                                         {Solver::ipopt, "ipopt"},
                                         {Solver::cobyla, "cobyla"}};

enum class Study { comparison, perturbed_starts, warm_start, iterates, workers };

struct Options {
  std::vector<std::string> sets;
  std::vector<Solver> solvers;
  Study study = Study::comparison;
  bool has_gradients = true;
  double noise = 0;
  bool shows_all_rows = false;
  bool wants_help = false;
  int seconds = 120;
  int seed = 1;
  int workers = 1;
  std::string profile_path;
  std::string iterates_path;
};

extern const char* const usage;

// Throws InputError.
Options parse_options(const std::vector<std::string_view>& words);

}  // namespace n4mcl::benchmark
