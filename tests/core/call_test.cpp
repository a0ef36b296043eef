// What a run makes of its arguments, and what it prints.
#include <gtest/gtest.h>

#include <climits>

#include "support/trial.hpp"

namespace n4mcl::testing {
namespace {

using core::Problem;
using core::Settings;
using core::Status;

const double not_a_number = std::nan("");

TEST(Call, NamesEachBadArgumentAndItsValue) {
  const std::pair<const char*, void (*)(Problem&, Settings&)> cases[] = {
      {"N = 0", [](Problem& p, Settings&) { p.variables = 0; }},
      {"MI = -1", [](Problem& p, Settings&) { p.inequalities = -1; }},
      {"ME = -2", [](Problem& p, Settings&) { p.equalities = -2; }},
      {"X has 1 entries", [](Problem& p, Settings&) { p.start.resize(1); }},
      {"BINF has 9 entries", [](Problem& p, Settings&) { p.lower.resize(9); }},
      {"BSUP has 1 entries", [](Problem& p, Settings&) { p.upper.resize(1); }},
      {"NATURE has 1 entries", [](Problem& p, Settings&) { p.linear = {0}; }},
      {"NATURE(1) = 2",
       [](Problem& p, Settings&) {
         p.linear = {0, 2};
       }},
      {"X(2) = nan", [](Problem& p, Settings&) { p.start[1] = not_a_number; }},
      {"X(1) = -inf", [](Problem& p, Settings&) { p.start[0] = -HUGE_VAL; }},
      {"BINF(2) = nan", [](Problem& p, Settings&) { p.lower[1] = not_a_number; }},
      {"BSUP(1) = nan", [](Problem& p, Settings&) { p.upper[0] = not_a_number; }},
      {"BINF(2) = 3 exceeds BSUP(2) = 2.5", [](Problem& p, Settings&) { p.lower[1] = 3, p.upper[1] = 2.5; }},
      {"P0 = -1", [](Problem&, Settings& s) { s.objective_weight = -1; }},
      {"P0 = inf", [](Problem&, Settings& s) { s.objective_weight = HUGE_VAL; }},
      {"EPS = -1e-06", [](Problem&, Settings& s) { s.tolerance = -1e-6; }},
      {"EPSH = nan", [](Problem&, Settings& s) { s.equality_tolerance = not_a_number; }},
      {"DZ(1) = -5", [](Problem&, Settings& s) { s.time_limit = -5; }},
      {"DZ(1) = nan", [](Problem&, Settings& s) { s.time_limit = not_a_number; }},
      {"DZ(2) = nan", [](Problem&, Settings& s) { s.unbounded_below = not_a_number; }},
      {"NITER = -1", [](Problem&, Settings& s) { s.iteration_limit = -1; }},
      {"NSIM = -7", [](Problem&, Settings& s) { s.simulation_limit = -7; }},
      {"IZ(2) = 3", [](Problem&, Settings& s) { s.differences = core::Differences{3}; }},
      {"IZ(6) = -1", [](Problem&, Settings& s) { s.most_cuts = -1; }},
      {"DUAL has 1 entries", [](Problem& p, Settings& s) { s.warm_start = true, p.multipliers = {0}; }},
      {"DUAL(3) = nan",
       [](Problem& p, Settings& s) {
         s.warm_start = true, p.multipliers = {0, 0, not_a_number};
       }},
  };
  for (const auto& [words, spoil] : cases) {
    Model model = disc();
    Settings settings = settings_for(Method::curved);
    settings.verbosity = 1;
    spoil(model.problem, settings);
    const Outcome outcome = solve(model, settings);
    EXPECT_TRUE(ends_as(outcome, Status::bad_call, words));
    EXPECT_TRUE(outcome.points.empty() && outcome.x.empty());
    EXPECT_TRUE(logs(outcome, "MODE = 2, bad call"));
  }
}

TEST(Call, RefusesSizesBeyondTheLimitsWithoutOverflow) {
  EXPECT_EQ(run::check_sizes(20'000, 20'000, 20'000), "");
  EXPECT_TRUE(run::check_sizes(1'000'001, 0, 0).starts_with("N = 1000001"));
  EXPECT_TRUE(run::check_sizes(1, INT_MAX, INT_MAX).starts_with("M = 4294967294"));
  EXPECT_TRUE(run::check_sizes(20'000, 50'000, 0).starts_with("N = 20000 and M = 50000"));
  Model model = disc();
  model.problem.inequalities = 20'001;
  EXPECT_TRUE(ends_as(solve(model, settings_for(Method::linearised)), Status::bad_call, "M = 20001"));
}

TEST(Call, TakesAHugeBoundOfEitherSignForNone) {
  const Outcome outcome =
      solve(disc().within({1e20, -1e30}, {-1e20, HUGE_VAL}), settings_for(Method::curved));
  EXPECT_TRUE(ends_as(outcome, Status::converged));
  EXPECT_NEAR(outcome.values[0], -2, 1e-6);
}

TEST(Call, MovesTheStartIntoTheBounds) {
  EXPECT_EQ(solve(disc().within({-3, 1}, {0.5, 3}), settings_for(Method::curved)).points[0],
            (Vector{0.5, 1}));
}

Outcome logged(int verbosity) {
  Settings settings = settings_for(Method::curved);
  settings.verbosity = verbosity;
  return solve(disc().within({-0.5, -5}, {5, 5}), settings);
}

TEST(Log, SummarisesTheVerdictAndWhatIsActive) {
  const Outcome outcome = logged(1);
  for (const char* words :
       {"curved method, N = 2, MI = 1, ME = 0", "MODE = 1. Converged", "0.00e+00 (feasible)", "residual",
        "C(1) <= 0", "X(1) at BINF", "for gradients"}) {
    EXPECT_TRUE(logs(outcome, words));
  }
  EXPECT_FALSE(logs(outcome, "X(2)"));
}

TEST(Log, AddsALineForEachIterateThenForEachCall) {
  const Outcome outcome = logged(3);
  EXPECT_EQ(outcome.log.size(), logged(1).log.size() + outcome.counts.iterations + 2);  // Header and start.
  EXPECT_GT(logged(4).log.size(), outcome.log.size());
  const Outcome everything = logged(5);
  EXPECT_TRUE(logs(everything, "call " + std::to_string(outcome.counts.simulations) + ":"));
  EXPECT_EQ(everything.points, logged(0).points);
}

TEST(Log, BreaksAParagraphAtSpacesAndLosesNothing) {
  core::Log log(1);
  log.paragraph(core::Detail::summary, std::string(75, 'a') + " bbbb " + std::string(80, 'c'));
  EXPECT_EQ(log.lines(),
            (std::vector<std::string>{std::string(75, 'a'), "  bbbb", "  " + std::string(77, 'c'), "  ccc"}));
}

}  // namespace
}  // namespace n4mcl::testing
