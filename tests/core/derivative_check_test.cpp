// What a run says of a simulator that is wrong at the start.
#include <gtest/gtest.h>

#include "support/random_model.hpp"
#include "support/trial.hpp"

namespace n4mcl::testing {
namespace {

using core::Exchange;
using core::Status;

core::Settings checking(bool is_guarded = false) {
  core::Settings settings = settings_for(Method::curved);
  settings.check_derivatives = true;
  settings.guard_objective = is_guarded;
  settings.iteration_limit = 0;
  return settings;
}

bool passes(const Model& model, const Tamper& tamper = {}) {
  const Outcome outcome = solve(model, checking(), tamper);
  return outcome.status != Status::wrong_derivative && !ends_as(outcome, outcome.status, "incomplete");
}

TEST(DerivativeCheck, NamesTheEntryAndBothValues) {
  const Outcome outcome = solve(disc(), checking(), scaled_entry(1, 0, 1.5));
  EXPECT_TRUE(ends_as(
      outcome, Status::wrong_derivative,
      "A(1,1), the derivative of constraint 1 in variable 1, is 6 from the simulator but 4 by differences"));
  EXPECT_EQ(outcome.values, disc().values(outcome.x));
}

TEST(DerivativeCheck, FindsAnyEntryThatIsWrongEvenAtAGuardedVertex) {
  KnownSolution known = random_model({.variables = 4, .active_inequalities = 3, .slack_inequalities = 1}, 5);
  known.model.problem.start = known.x;
  for (const bool is_guarded : {false, true}) {
    EXPECT_NE(solve(known.model, checking(is_guarded)).status, Status::wrong_derivative);
    for (int entry = 0; entry < 4 * known.model.problem.functions(); ++entry) {
      for (const double factor : {1.01, 0.0, 1e200}) {
        const Outcome outcome =
            solve(known.model, checking(is_guarded), scaled_entry(entry / 4, entry % 4, factor));
        EXPECT_TRUE(ends_as(outcome, Status::wrong_derivative));
        EXPECT_EQ(4 * outcome.blamed_function + outcome.blamed_variable, entry);
      }
    }
  }
}

TEST(DerivativeCheck, FindsAnEntryThatShouldBeZero) {
  const Model model({1, 2}, 0, 0, [](Point x) -> Values { return {exp(x[0])}; });
  const Outcome outcome =
      solve(model, checking(), [](Exchange& exchange, int) { exchange.gradients(1, 0) = 1e-3; });
  EXPECT_TRUE(ends_as(outcome, Status::wrong_derivative, "is 0.001 from the simulator but 0 by differences"));
}

TEST(DerivativeCheck, WaitsForAFeasiblePointToCheckAGuardedObjective) {
  core::Settings settings = checking(true);
  settings.iteration_limit = 100;
  const Outcome outcome = solve(disc(), settings, scaled_entry(0, 1, 2));
  EXPECT_TRUE(ends_as(outcome, Status::wrong_derivative, "G(2)"));
  EXPECT_TRUE(outcome.feasible);
}

TEST(DerivativeCheck, RaisesNoFalseAlarm) {
  const auto single = [](double start, Dual (*formula)(Dual)) {
    return Model({start}, 0, 0, [=](Point x) -> Values { return {formula(x[0])}; });
  };
  EXPECT_TRUE(passes(single(0, [](Dual x) { return pow(x, 1.1); }).within({0}, {1})));
  EXPECT_TRUE(passes(single(1e-12, [](Dual x) { return log(x); })));
  EXPECT_TRUE(passes(single(2 + 1e-14, [](Dual x) { return log(x - 2); })));
  EXPECT_TRUE(passes(single(0.5, [](Dual x) { return sin(1e6 * x); })));
  EXPECT_TRUE(passes(single(0.5, [](Dual x) { return 1e15 + x; })));
  EXPECT_TRUE(passes(single(0, [](Dual x) { return x * x * x; })));
  EXPECT_TRUE(passes(single(1e-7, [](Dual x) { return exp(-1e14 * x * x); })));
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Model model = random_model({.equalities = 1}, seed).model;
    EXPECT_TRUE(passes(model, undefined_points(Undefined::nan, 5, model.problem.start)));
    const Model rounded(model.problem.start, 4, 1, [&](Point x) {
      Values values = model.formulas(x);
      for (Dual& value : values) value = {static_cast<float>(value.value), static_cast<float>(value.slope)};
      return values;
    });
    EXPECT_TRUE(passes(rounded));
  }
}

TEST(DerivativeCheck, FindsAFunctionMarkedLinearThatIsNot) {
  for (const bool is_guarded : {false, true}) {
    Model model = disc();
    model.problem.start = {1, 1};
    model.problem.linear = {1, 0};
    EXPECT_TRUE(ends_as(solve(model, checking(is_guarded)), Status::iteration_limit));
    model.problem.linear = {1, 1};
    const Outcome outcome = solve(model, checking(is_guarded));
    EXPECT_TRUE(ends_as(outcome, Status::wrong_derivative, "constraint 1 is marked linear"));
    EXPECT_EQ(outcome.blamed_function, 1);
  }
}

TEST(Start, AnOutputThatWasNeverWrittenIsNamed) {
  for (const auto& [variable, words] : {std::pair{-1, "never wrote C(1)"}, {1, "never wrote A(2,1)"}}) {
    const Outcome unchecked = solve_without_writing(disc(), settings_for(Method::curved), {1, variable});
    EXPECT_TRUE(ends_as(unchecked, Status::undefined_start, words));
    EXPECT_EQ(unchecked.mode(), -1);
    EXPECT_EQ(unchecked.blamed_variable, variable);
    EXPECT_TRUE(
        ends_as(solve_without_writing(disc(), checking(), {1, variable}), Status::wrong_derivative, words));
  }
}

TEST(Start, ModeIsTheSimulatorsRefusalOrMinusOne) {
  const core::Settings settings = settings_for(Method::curved);
  const Outcome refused = solve(disc(), settings, [](Exchange& exchange, int) { exchange.answer = -3; });
  EXPECT_EQ(refused.mode(), -3);
  EXPECT_TRUE(std::isnan(refused.values[0]));
  const Outcome infinite = solve(disc(), settings, scaled_entry(0, 1, HUGE_VAL));
  EXPECT_TRUE(ends_as(infinite, Status::undefined_start, "a NaN or an infinity for G(2)"));
  EXPECT_EQ(infinite.mode(), -1);
  EXPECT_EQ(infinite.values, disc().values(infinite.x));
}

}  // namespace
}  // namespace n4mcl::testing
