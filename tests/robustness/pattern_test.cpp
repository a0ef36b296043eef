// Both methods on simulators that state which variables each function depends on.
#include "linalg/vectors.hpp"
#include "robustness/both_methods.hpp"
#include "support/noisy_models.hpp"

namespace n4mcl::testing {
namespace {

using core::Differences;
using core::Status;

class Sparse : public BothMethods {};
N4MCL_FOR_BOTH_METHODS(Sparse);

// The least height t above a chain in which each link must make up for its neighbour: x(k)^2 + x(k+1) >= 2 +
// k / n and x(k) <= t. The objective depends on t alone.
Model chain(int links) {
  const Model model(Vector(links + 1, 3), 2 * links - 1, 0, [links](Point x) {
    Values values{square(x[links])};
    for (int k = 0; k + 1 < links; ++k)
      values.push_back(2 + static_cast<double>(k) / links - square(x[k]) - x[k + 1]);
    for (int k = 0; k < links; ++k) values.push_back(x[k] - x[links]);
    return values;
  });
  return model.within(Vector(links + 1, 0), Vector(links + 1, 9));
}

TEST_P(Sparse, APatternChangesNoStep) {
  const Outcome dense = solve(chain(12), settings);
  const Outcome sparse = solve(with_pattern(chain(12)), settings);
  EXPECT_TRUE(ends_as(sparse, Status::converged));
  EXPECT_TRUE(sparse.points == dense.points);
}

TEST_P(Sparse, EveryPathToTheSimulatorServes) {
  const double best = solve(chain(6), settings).values[0];
  for (const core::Settings& variant : variants_of(settings))
    expect_optimum(solve(with_pattern(chain(6)), variant), best);
}

TEST_P(Sparse, DifferencesMoveManyVariablesAtOnce) {
  settings.differences = Differences::forward;
  settings.iteration_limit = 0;
  // The start, the look at the noise, and one call a group. A link shares functions with two others, and the
  // height with all.
  for (const int links : {10, 100})
    EXPECT_LE(solve(with_pattern(chain(links)), settings).counts.simulations, 1 + 2 + 4);
}

TEST(SparseCurved, GroupsServeUnderNoise) {
  core::Settings settings = settings_for(Method::curved);
  const double best = solve(chain(40), settings).values[0];
  settings.differences = Differences::forward;
  const Outcome outcome = solve(with_noise(with_pattern(chain(40)), 1e-7), settings);
  EXPECT_TRUE(ends_as(outcome, Status::converged));
  EXPECT_NEAR(outcome.values[0], best, 1e-5);
  EXPECT_LT(outcome.counts.simulations, 120);
}

// The first and third variables share a group, and can be differenced on opposite sides only.
TEST_P(Sparse, AnUndefinedGroupIsTakenApart) {
  settings.differences = Differences::forward;
  settings.iteration_limit = 0;
  const Outcome outcome = solve(with_pattern(chain(4)), settings, [](core::Exchange& exchange, int) {
    if (exchange.x[0] > 3 || exchange.x[2] < 3) exchange.answer = -1;
  });
  EXPECT_TRUE(ends_as(outcome, Status::iteration_limit));
}

TEST_P(Sparse, TheCheckNamesAnEntryThatThePatternOmits) {
  Model model = with_pattern(chain(6));
  model.formulas = [formulas = model.formulas](Point x) {
    Values values = formulas(x);
    values[2] += 0.01 * x[4];
    return values;
  };
  settings.check_derivatives = true;
  for (const Differences differences : {Differences::none, Differences::forward}) {
    settings.differences = differences;
    const Outcome outcome = solve(model, settings);
    EXPECT_TRUE(ends_as(outcome, Status::wrong_derivative, "the pattern omits variable 5 from constraint 2"));
    EXPECT_EQ(std::pair(outcome.blamed_function, outcome.blamed_variable), std::pair(2, 4));
  }
}

TEST_P(Sparse, AWrongEntryIsNamedByItsPlace) {
  settings.check_derivatives = true;
  const Outcome outcome = solve(with_pattern(chain(6)), settings,
                                [](core::Exchange& exchange, int) { exchange.gradient(2)[1] *= 2; });
  EXPECT_TRUE(
      ends_as(outcome, Status::wrong_derivative, "A(4), the derivative of constraint 2 in variable 2"));
}

}  // namespace
}  // namespace n4mcl::testing
