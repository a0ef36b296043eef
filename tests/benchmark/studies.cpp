#include "studies.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include "problems/sets.hpp"
#include "problems/text.hpp"
#include "problems/variations.hpp"
#include "report/figures.hpp"
#include "report/tables.hpp"
#include "solvers/solvers.hpp"
#include "workers.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr int perturbations = 5;

double weight_of(const Solver& method) {
  return method.kind == Solver::curved ? curved_weight : linearised_weight;
}

void write_file(const std::string& path, const std::string& text, std::ios::openmode mode = std::ios::out) {
  std::ofstream file(path, mode);
  if (!(file << text << std::flush)) throw InputError("cannot write " + path + ": " + std::strerror(errno));
}

// Runs trials, showing the rows that were asked for, and remembers whether the library committed a breach.
class Bench {
 public:
  explicit Bench(const Options& options) : options_(options) {}
  bool is_free_of_breaches() const { return is_free_of_breaches_; }

  // Each solver's runs, from the problems' own starts or from perturbed ones.
  std::vector<Series> compare(const ProblemSet& set) {
    std::vector<Series> all = empty_series();
    for (const auto& make : set.makers) {
      const Problem problem = make();
      if (options_.study == Study::comparison) {
        run_all(problem, all);
        continue;
      }
      Draws draws(options_.seed, problem.name);
      for (int k = 1; k <= perturbations; ++k) {
        run_all(labelled(with_perturbed_start(problem, draws), std::to_string(k)), all);
      }
    }
    std::exchange(rows_, {}).close();
    print_verdicts(all);
    for (std::size_t ours = 0; ours < all.size(); ++ours) {
      for (std::size_t peer = 0; peer < all.size(); ++peer) {
        if (options_.solvers[ours].is_ours() && !options_.solvers[peer].is_ours())
          print_ratios(all[ours], all[peer]);
      }
    }
    return all;
  }

  void compare_warm_starts(const ProblemSet& set) {
    const std::string journal =
        std::filesystem::temp_directory_path() / ("n4mcl-benchmark-" + std::to_string(getpid()));
    std::vector<WarmStarts> all;
    for (const Solver& solver : options_.solvers) {
      for (const bool has_journal : {false, true}) {
        if (has_journal && solver.kind != Solver::curved) continue;
        all.push_back({has_journal ? "+journal" : solver.name, {}});
        for (const auto& make : set.makers) {
          Problem problem = make();
          if (has_journal) problem.journal = journal;
          restart(problem, solver, all.back());
        }
      }
    }
    std::exchange(rows_, {}).close();
    std::remove(journal.c_str());
    print_warm_starts(all);
  }

  std::vector<Series> empty_series() const {
    std::vector<Series> all;
    for (const Solver& solver : options_.solvers) all.push_back({solver.name, {}});
    return all;
  }

 private:
  static Problem labelled(Problem problem, const std::string& label) {
    problem.name.append("/").append(label);
    return problem;
  }

  static Row row_of(const Problem& problem, const Trial& trial) {
    return {problem.name, problem.variables(), problem.constraints(), trial.measures};
  }

  Trial run(Problem problem, const Solver& solver) {
    problem.has_gradients = options_.has_gradients;
    problem.noise = options_.noise;
    const auto solve = [&](Meter& meter) {
      if (solver.is_ours()) return solve_with_library(meter, weight_of(solver));
      if (solver.kind == Solver::ipopt) return solve_with_ipopt(meter);
      // NLopt looks at the clock between iterations only. Half the time lets it return its last point.
      return (solver.kind == Solver::slsqp ? solve_with_slsqp : solve_with_cobyla)(meter,
                                                                                   options_.seconds / 2.0);
    };
    Trial trial = run_trial(problem, solve, options_.seconds);
    const Measures& measures = trial.measures;
    const bool falls_short =
        measures.is_breach() ||
        !(options_.study == Study::comparison ? measures.is_solved() : measures.ends_well());
    if (options_.shows_all_rows || (solver.is_ours() && falls_short))
      rows_.print(solver.name, row_of(problem, trial));
    if (solver.is_ours() && measures.is_breach()) is_free_of_breaches_ = false;
    return trial;
  }

  void run_all(const Problem& problem, std::vector<Series>& all) {
    for (std::size_t k = 0; k < all.size(); ++k)
      all[k].rows.push_back(row_of(problem, run(problem, options_.solvers[k])));
  }

  // Solves the problem, changes its data, and solves that from the original start and from the first answer.
  void restart(const Problem& problem, const Solver& solver, WarmStarts& starts) {
    const auto counted_run = [&](const Problem& variant) {
      Trial trial = run(variant, solver);
      starts.breaches += trial.measures.is_breach();
      return trial;
    };
    ++starts.left_out;
    if (problem.expectation != Expectation::minimum) return;
    const Trial first = counted_run(problem);
    if (!first.measures.ends_well()) return;
    Draws draws(options_.seed, problem.name);
    Problem changed = with_changed_data(problem, first.x, draws);
    changed.journal.clear();
    const Measures cold = counted_run(labelled(changed, "cold")).measures;
    if (!cold.ends_well()) return;
    --starts.left_out;
    changed.start = first.x;
    changed.earlier_journal = problem.journal;
    changed.multipliers = first.multipliers;
    const Measures warm = counted_run(labelled(changed, "warm")).measures;
    starts.ratios.push_back(warm.ends_well() ? cost(warm) / cost(cold) : infinity);
  }

  const Options& options_;
  RowTable rows_;
  bool is_free_of_breaches_ = true;
};

std::string trace_iterates(const std::vector<ProblemSet>& sets, const std::vector<Solver>& solvers) {
  const Problem problem = sets.front().makers.front()();
  if (sets.size() > 1 || sets.front().makers.size() > 1 || problem.variables() != 2) {
    throw InputError("--iterates takes one problem in two variables, such as thesis:a1_08");
  }
  std::vector<Journey> journeys;
  for (const Solver& solver : solvers) {
    if (!solver.is_ours()) continue;
    Meter meter(problem);
    Journey journey{solver.name, {problem.start_within_bounds()}};
    solve_with_library(meter, weight_of(solver), &journey.points);
    journey.cost = meter.tally().cost();
    journeys.push_back(std::move(journey));
  }
  if (journeys.empty()) throw InputError("--iterates draws the curved and linearised methods only");
  return draw_iterates(problem, journeys);
}

}  // namespace

bool run_study(const Options& options) {
  std::vector<ProblemSet> sets(options.sets.size());
  std::transform(options.sets.begin(), options.sets.end(), sets.begin(), find_set);
  if (options.study == Study::iterates) {
    write_file(options.iterates_path, trace_iterates(sets, options.solvers));
    return true;
  }
  // Appending nothing shows, before any time is spent, that the figure can be written.
  if (!options.profile_path.empty()) write_file(options.profile_path, "", std::ios::app);

  bool is_alike = true;
  Bench bench(options);
  std::vector<Series> pooled = bench.empty_series();
  for (const ProblemSet& set : sets) {
    std::printf("%s== %s\n", &set == sets.data() ? "" : "\n", set.name.c_str());
    if (options.study == Study::workers) {
      is_alike = compare_workers(set, options) && is_alike;
      continue;
    }
    if (options.study == Study::warm_start) {
      bench.compare_warm_starts(set);
      continue;
    }
    const std::vector<Series> all = bench.compare(set);
    for (std::size_t k = 0; k < all.size(); ++k)
      pooled[k].rows.insert(pooled[k].rows.end(), all[k].rows.begin(), all[k].rows.end());
  }
  if (!options.profile_path.empty()) write_file(options.profile_path, draw_profiles(pooled));
  return bench.is_free_of_breaches() && is_alike;
}

}  // namespace n4mcl::benchmark
