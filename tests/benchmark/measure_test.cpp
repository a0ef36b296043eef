// The benchmark's measurements, on made-up solvers whose faults are known.
#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <cstdio>

#include "measure/statistics.hpp"
#include "problems/problem_file.hpp"

namespace n4mcl::benchmark {
namespace {

// On -1 <= x1 <= 2, with a minimum at each end: the best on the bound, the other on the inequality.
Problem dome(const std::string& more = "best -4") {
  return parse_problem("n 1\nstart 0\nupper 2\nmin -x1^2\nle -1 - x1\n" + more, "dome");
}

Verdict verdict_on(const Problem& problem, double x, Vector multipliers, Claim claim = Claim::minimum) {
  return judge(problem, {{x}, std::move(multipliers), 0, claim});
}

TEST(Verdict, SolvedDependsOnThePointAlone) {
  EXPECT_EQ(verdict_on(dome(), 2 - 9e-7, {}, Claim::none), Verdict::solved);
  EXPECT_EQ(verdict_on(dome(), 2 - 2e-6, {}, Claim::none), Verdict::failed);
  EXPECT_EQ(verdict_on(dome(), 2 + 2e-6, {}, Claim::none), Verdict::failed);
  EXPECT_EQ(verdict_on(dome("best -3"), 2, {}), Verdict::solved);
  EXPECT_EQ(verdict_on(dome("best -4\nalso -1"), -1, {}), Verdict::solved);
}

TEST(Verdict, NoiseWidensWhatCountsAsSolved) {
  Problem noisy = dome();
  noisy.noise = 1e-6;
  EXPECT_EQ(verdict_on(noisy, 2 - 9e-5, {}, Claim::none), Verdict::solved);
  EXPECT_EQ(verdict_on(noisy, 2 - 2e-4, {}, Claim::none), Verdict::failed);
}

TEST(Meter, ChargesForDifferencesOfNoisyValuesAndKeepsToTheBounds) {
  Problem noisy = dome();
  noisy.noise = 1e-6;
  noisy.has_gradients = false;
  Meter meter(noisy);
  const double x = 2;
  const double value = meter.values(&x)[0];
  EXPECT_TRUE(value != -4 && std::abs(value + 4) <= 4e-6) << value;
  EXPECT_NEAR(meter.derivatives(&x)[0], -4, 1e-2);
  EXPECT_EQ(meter.values(&x)[0], value);
  EXPECT_EQ(meter.tally().cost(), 2);
  EXPECT_EQ(meter.tally().outside_bounds, 0);
}

TEST(Verdict, AClaimElsewhereMustPassTheFirstOrderCheck) {
  EXPECT_EQ(verdict_on(dome(), -1, {0, 2}), Verdict::local);
  EXPECT_EQ(verdict_on(dome(""), 2, {4, 0}), Verdict::local);
  EXPECT_EQ(verdict_on(dome(), -1, {}), Verdict::unchecked);
  EXPECT_EQ(verdict_on(dome(), -1, {0, 1.99}), Verdict::false_claim);              // Unbalanced.
  EXPECT_EQ(verdict_on(dome(), -0.5, {0, 1}), Verdict::false_claim);               // A slack inequality.
  EXPECT_EQ(verdict_on(dome(), 1, {2, 0}), Verdict::false_claim);                  // A slack bound.
  EXPECT_EQ(verdict_on(dome("le x1 + 1"), -1, {0, 0, -2}), Verdict::false_claim);  // The wrong sign.
  EXPECT_EQ(verdict_on(dome(), -3, {}), Verdict::false_claim);                     // Infeasible.
  EXPECT_EQ(verdict_on(dome(), NAN, {0, 0}), Verdict::false_claim);
}

TEST(Verdict, AProblemWithoutMinimumWantsItsDiagnosis) {
  EXPECT_EQ(verdict_on(dome("infeasible"), 0, {}, Claim::infeasible), Verdict::solved);
  EXPECT_EQ(verdict_on(dome("infeasible"), 0, {}, Claim::unbounded), Verdict::failed);
  EXPECT_EQ(verdict_on(dome("unbounded"), 0, {}, Claim::unbounded), Verdict::solved);
  EXPECT_EQ(verdict_on(dome("no_minimum"), 0, {}, Claim::none), Verdict::solved);
  EXPECT_EQ(verdict_on(dome("no_minimum"), 1, {0, 0}), Verdict::false_claim);
}

TEST(Meter, CountsEachPointOnce) {
  const Problem problem = dome();
  Meter meter(problem);
  for (const double x : {1.0, 1.0, 2.0, 3.0}) {
    meter.values(&x);
    meter.derivatives(&x);
  }
  EXPECT_EQ(meter.tally().values, 3);
  EXPECT_EQ(meter.tally().gradients, 3);
  EXPECT_EQ(meter.tally().cost_to_answer, 3);
  EXPECT_EQ(meter.tally().outside_bounds, 1);
}

TEST(Meter, SeesBrokenPromises) {
  const auto broken_by = [](const Problem& problem, const Vector& iterates) {
    Meter meter(problem);
    for (const double x : iterates) meter.observe_iterate(&x);
    return meter.tally().broken_promises;
  };
  EXPECT_EQ(broken_by(dome(), {-3, -2, 0, 1, 2}), 0);
  EXPECT_EQ(broken_by(dome(), {0, -1 - 1e-15}), 1);
  EXPECT_EQ(broken_by(dome(), {1, 0.5}), 1);
  EXPECT_EQ(broken_by(dome("eq x1"), {1, 0.5}), 0);
  EXPECT_EQ(broken_by(dome("no_interior"), {0, -2}), 0);
}

Answer perfect_solver(Meter& meter) {
  const Vector x{2};
  meter.values(x.data());
  return {x, {4, 0}, 1, Claim::minimum};
}

TEST(Trial, BringsBackTheAnswer) {
  const Trial trial = run_trial(dome(), perfect_solver, 60);
  EXPECT_TRUE(trial.measures.is_solved());
  EXPECT_FALSE(trial.measures.is_breach());
  EXPECT_EQ(trial.measures.tally.cost(), 1);
  EXPECT_EQ(trial.x, Vector{2});
  EXPECT_EQ(trial.multipliers, (Vector{4, 0}));
  EXPECT_GT(trial.measures.megabytes, 0);
}

TEST(Trial, MisbehaviourIsABreach) {
  const std::pair<void (*)(), Verdict> faults[] = {{[] { std::raise(SIGKILL); }, Verdict::crashed},
                                                   {[] { _exit(0); }, Verdict::crashed},
                                                   {[] { std::printf("hello"); }, Verdict::printed},
                                                   {[] { pause(); }, Verdict::timeout}};
  for (const auto& fault : faults) {
    const auto solver = [&](Meter& meter) {
      fault.first();
      return perfect_solver(meter);
    };
    const Measures measures = run_trial(dome(), solver, fault.second == Verdict::timeout ? 1 : 60).measures;
    EXPECT_EQ(measures.verdict, fault.second);
    EXPECT_TRUE(measures.is_breach());
  }
}

// A negative cost stands for a run that failed.
Series series_with(const std::vector<long>& costs) {
  Series series;
  for (const long spent : costs) {
    Measures& measures = series.rows.emplace_back().measures;
    measures.verdict = spent > 0 ? Verdict::solved : Verdict::failed;
    measures.tally.values = std::abs(spent);
  }
  return series;
}

TEST(Statistics, ComparesOnlyWhatIsSolved) {
  const std::vector<Series> all{series_with({10, 80, 7, -1}), series_with({20, 10, -1, 9})};
  EXPECT_DOUBLE_EQ(mean_ratio(all[0], all[1], cost), 2);
  EXPECT_TRUE(std::isnan(mean_ratio(all[0], all[1], cost_to_answer)));
  EXPECT_EQ(ratios_to_best(all[0], all, cost), (Vector{1, 1, 8}));
  EXPECT_EQ(median({infinity, 1, 2}), 2);
  EXPECT_EQ(median({4, 1, 2, 9}), 3);
}

}  // namespace
}  // namespace n4mcl::benchmark
