#include "report/tables.hpp"

#include <cstdio>

namespace n4mcl::benchmark {
namespace {

template <typename Test>
int count(const Series& series, Test test) {
  return static_cast<int>(std::count_if(series.rows.begin(), series.rows.end(),
                                        [&](const Row& row) { return std::invoke(test, row.measures); }));
}

int count_verdict(const Series& series, Verdict verdict) {
  return count(series, [=](const Measures& measures) { return measures.verdict == verdict; });
}

void print_verdict_line(const Series& series) {
  const int runs = static_cast<int>(series.rows.size());
  const int solved = count_verdict(series, Verdict::solved), local = count_verdict(series, Verdict::local);
  double seconds = 0, megabytes = 0;
  long total_cost = 0;
  for (const Row& row : series.rows) {
    total_cost += row.measures.tally.cost();
    seconds += row.measures.seconds;
    megabytes = std::max(megabytes, row.measures.megabytes);
  }
  std::printf("%-10s %5d %6d %5d %14.1f%% %9d %6d %8d %9ld %9.3g %7.0f\n", series.solver.c_str(), runs,
              solved, local, 100.0 * (solved + local) / runs, count_verdict(series, Verdict::unchecked),
              runs - count(series, &Measures::ends_well), count(series, &Measures::is_breach), total_cost,
              seconds, megabytes);
}

}  // namespace

void RowTable::print(const std::string& solver, const Row& row) {
  if (!has_heading_) {
    std::printf("%-30s %5s %5s %-10s %-9s %6s %17s %6s %9s %9s %7s %6s %9s %7s\n", "problem", "n", "m",
                "solver", "verdict", "status", "f", "values", "gradients", "to_answer", "outside", "broken",
                "seconds", "peak_MB");
    has_heading_ = true;
  }
  const Measures& run = row.measures;
  const Tally& tally = run.tally;
  std::printf("%-30s %5d %5d %-10s %-9s %6d %17.10g %6ld %9ld %9ld %7ld %6ld %9.3g %7.0f\n",
              row.problem.c_str(), row.variables, row.constraints, solver.c_str(), name_of(run.verdict),
              run.status, run.objective, tally.values, tally.gradients, tally.cost_to_answer,
              tally.outside_bounds, tally.broken_promises, run.seconds, run.megabytes);
}

void RowTable::close() const {
  if (has_heading_) std::puts("");
}

void print_verdicts(const std::vector<Series>& all) {
  std::puts(
      "solver      runs solved local solved_or_local unchecked failed breaches      cost   seconds peak_MB");
  for (const Series& series : all) print_verdict_line(series);
}

void print_ratios(const Series& ours, const Series& peer) {
  int both = 0;
  for (std::size_t k = 0; k < ours.rows.size(); ++k) {
    both += ours.rows[k].measures.is_solved() && peer.rows[k].measures.is_solved();
  }
  std::printf("%s over %s, on the %d that both solve", ours.solver.c_str(), peer.solver.c_str(), both);
  if (both > 0) {
    std::printf(": cost %.3g, cost to answer %.3g, solver time %.3g", mean_ratio(ours, peer, cost),
                mean_ratio(ours, peer, cost_to_answer), mean_ratio(ours, peer, solver_seconds));
  }
  std::puts("");
}

void print_warm_starts(const std::vector<WarmStarts>& all) {
  std::puts("solver     compared left_out warm_failed breaches median_warm_over_cold");
  for (const WarmStarts& starts : all) {
    std::printf("%-10s %8zu %8d %11td %8d %21.3g\n", starts.solver.c_str(), starts.ratios.size(),
                starts.left_out, std::count(starts.ratios.begin(), starts.ratios.end(), infinity),
                starts.breaches, median(starts.ratios));
  }
}

}  // namespace n4mcl::benchmark
