// Whole runs of the curved method, each on a difficulty that one of its parts is there for.
#include "linalg/vectors.hpp"
#include "support/dense.hpp"
#include "support/trial.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;

class CurvedRun : public ::testing::Test {
 protected:
  Outcome converged(const Model& model, const Tamper& tamper = {}) const {
    Outcome outcome = solve(model, settings, tamper);
    EXPECT_TRUE(ends_as(outcome, Status::converged));
    return outcome;
  }

  core::Settings settings = settings_for(Method::curved);
};

// No gradient leads out of the plane x2 = 0, where the least value is at a saddle.
TEST_F(CurvedRun, LeavesASaddleOnAPlaneOfSymmetry) {
  const Model free({3, 0}, 0, 0,
                   [](Point x) -> Values { return {square(x[0] - 1) + square(square(x[1]) - 1)}; });
  EXPECT_NEAR(converged(free).values[0], 0, 1e-7);

  // The nearest points of a parabola to (2, 0) are at x1 = 3/2, and not at its vertex.
  for (const int equalities : {0, 1}) {
    const Model parabola({-1, 0}, 1 - equalities, equalities, [](Point x) -> Values {
      return {square(x[0] - 2) + square(x[1]), x[0] - square(x[1])};
    });
    EXPECT_NEAR(converged(parabola).values[0], 1.75, 1e-6) << equalities << " equalities";
  }
}

TEST_F(CurvedRun, GetsPastLinearisationsThatConflict) {
  // On the line x2 = 0 both normals lie along x1, and ask for unlike steps.
  const Model circles({4, 0}, 0, 2, [](Point x) -> Values {
    return {x[1], square(x[0]) + square(x[1]) - 25, square(x[0] - 6) + square(x[1]) - 25};
  });
  EXPECT_TRUE(agree(converged(circles).x, Vector{3, -4}, 1e-6));

  // The violated constraint has no gradient at the start.
  const Model ring({0, 0}, 1, 0, [](Point x) -> Values {
    return {square(x[0]) + 3 * square(x[1]), 1 - square(x[0]) - square(x[1])};
  });
  EXPECT_NEAR(converged(ring).values[0], 1, 1e-6);
}

TEST_F(CurvedRun, StaysAtASolution) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    KnownSolution known = random_model({.equalities = 1}, seed);
    known.model.problem.start = known.x;
    const Outcome outcome = converged(known.model);
    EXPECT_LE(outcome.counts.value_calls, 3);
    EXPECT_TRUE(agree(outcome.x, known.x, 1e-9));
    EXPECT_TRUE(agree(outcome.multipliers, known.multipliers, 1e-6));
  }
}

// The objective has changed slightly since the known solution was found.
TEST_F(CurvedRun, AWarmStartSavesCalls) {
  int from_afar = 0;
  int from_the_point_alone = 0;
  int warm = 0;
  for (unsigned seed = 0; seed < 4; ++seed) {
    const KnownSolution known =
        random_model({.variables = 20, .active_inequalities = 6, .equalities = 1}, seed);
    Model changed = known.model;
    changed.formulas = [&known](Point x) {
      Values values = known.model.formulas(x);
      values[0] += 1e-3 * (x[2] - x[4]);
      return values;
    };
    settings.warm_start = false;
    const Outcome cold = converged(changed);
    from_afar += cold.counts.simulations;
    changed.problem.start = known.x;
    from_the_point_alone += converged(changed).counts.simulations;
    changed.problem.multipliers = known.multipliers;
    settings.warm_start = true;
    const Outcome outcome = converged(changed);
    warm += outcome.counts.simulations;
    EXPECT_NEAR(outcome.values[0], cold.values[0], 1e-6);
  }
  EXPECT_LT(warm, from_afar / 2);
  EXPECT_LT(warm, from_the_point_alone);
}

// In units of 1e6, 1 and 1e-3, the point of a ball that is nearest to (2, 4, 4). The start says nothing of
// the first variable's size.
TEST_F(CurvedRun, CopesWithUnlikeUnits) {
  for (const double unit : {1e-6, 1.0, 1e8}) {
    SCOPED_TRACE(unit);
    const Model model({0, 1, 1e-3}, 1, 0, [unit](Point x) -> Values {
      const Values y{x[0] / 1e6, x[1], x[2] / 1e-3};
      return {unit * (square(y[0] - 2) + square(y[1] - 4) + square(y[2] - 4)),
              square(y[0]) + square(y[1]) + square(y[2]) - 9};
    });
    const Outcome outcome = converged(model);
    EXPECT_NEAR(outcome.values[0] / unit, 9, 1e-5);
    EXPECT_NEAR(outcome.x[0], 1e6, 1e3);
    EXPECT_LE(outcome.counts.iterations, 60);
  }
}

// Steps along a valley are all alike, and any diagonal matrix that fits one fits the next.
TEST_F(CurvedRun, KeepsItsCurvatureAlongANarrowValley) {
  const Model valley({1, 1}, 0, 0, [](Point x) -> Values {
    return {100 * square(x[1] - square(x[0])) + square(1 - x[0]) + 0.01 * (x[0] - x[1])};
  });
  EXPECT_LE(converged(valley).counts.iterations, 20);
}

TEST_F(CurvedRun, IsNotSlowedByCopiesOfAConstraint) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const KnownSolution known = random_model({.slack_inequalities = 0}, seed);
    Model doubled = known.model;
    doubled.problem.inequalities *= 2;
    doubled.formulas = [&known](Point x) -> Values {
      const Values once = known.model.formulas(x);
      return {once[0], once[1], once[2], once[1], 3 * once[2]};
    };
    EXPECT_LE(converged(doubled).counts.iterations, converged(known.model).counts.iterations + 3) << seed;
  }
}

// Newton's step doubles x each time, and the quadratic model must not hold it back.
TEST_F(CurvedRun, ClimbsAReciprocalConstraintQuickly) {
  const Model model({1, 1}, 1, 0, [](Point x) -> Values {
    return {x[0] + x[1], 1 / x[0] + 4 / x[1] - 0.01};
  });
  const Outcome outcome = converged(model.within({0.1, 0.1}, {1e5, 1e5}));
  EXPECT_NEAR(outcome.values[0], 900, 1e-3);
  EXPECT_LE(outcome.counts.iterations, 22);
}

// The start is a million times higher than anything near the solution, and all of it is far below 1.
TEST_F(CurvedRun, IsNotMisledByAnObjectiveInSmallUnits) {
  const Model model({-10, 10}, 0, 0, [](Point x) -> Values {
    return {1e-8 * (100 * square(x[1] - square(x[0])) + square(1 - x[0]))};
  });
  EXPECT_TRUE(agree(converged(model).x, Vector{1, 1}, 1e-2));
}

TEST_F(CurvedRun, SeesSoonThatTwoDiscsDoNotMeet) {
  for (const Vector& start : {Vector{0, 3}, {-7, 1}, {20, -30}}) {
    const Model model(start, 2, 0, [](Point x) -> Values {
      return {x[0] + x[1], square(x[0] + 2) + square(x[1]) - 1, square(x[0] - 2) + square(x[1]) - 1};
    });
    const Outcome outcome = solve(model, settings);
    EXPECT_TRUE(ends_as(outcome, Status::infeasible));
    EXPECT_LE(outcome.counts.iterations, 20);
    EXPECT_LE(std::abs(outcome.x[0]), 1 + 1e-6);
    EXPECT_NEAR(outcome.x[1], 0, 1e-2);
  }
}

// The horizontal tension is the same in every link and each joint carries one weight, so the links' slopes
// rise by equal amounts. Those slopes are chosen first, and give the span. A kink would be another local
// minimum.
TEST_F(CurvedRun, HangsAChainWithoutKinks) {
  constexpr int links = 30;
  constexpr double link = 0.1;
  Vector joints{0, 0};
  for (int k = 0; k < links; ++k) {
    const double angle = std::atan(0.15 * (k - (links - 1) / 2.0));
    joints.push_back(joints[2 * k] + link * std::cos(angle));
    joints.push_back(joints[2 * k + 1] + link * std::sin(angle));
  }
  const double span = joints[2 * links];
  Vector start;
  for (int k = 1; k < links; ++k)
    start.insert(start.end(), {span * k / links, -0.1 * std::sin(3.0 * k / links)});

  const Model chain(start, 0, links, [span](Point x) {
    Values ends(x.size() + 4);
    std::copy(x.begin(), x.end(), ends.begin() + 2);
    ends[2 * links] = span;
    Values values(links + 1);
    for (int k = 0; k < links; ++k) {
      values[0] += ends[2 * k + 1];
      values[k + 1] =
          square(ends[2 * k + 2] - ends[2 * k]) + square(ends[2 * k + 3] - ends[2 * k + 1]) - link * link;
    }
    return values;
  });
  const Outcome outcome = converged(chain);
  EXPECT_TRUE(agree(outcome.x, ConstSpan(joints).subspan(2, start.size()), 1e-4));
  EXPECT_LE(outcome.counts.iterations, 40);
}

// At a linear rate of a tenth, the last six digits would take six iterations.
TEST_F(CurvedRun, ConvergesSuperlinearly) {
  const Vector solution(3);
  const Model model({-1, 0.8, -0.6}, 1, 0, [](Point x) -> Values {
    return {exp(x[0] - x[1]) - 2 * x[0] + square(x[1] + x[2]) + exp(x[2]) - 2 * x[2],
            exp(x[0] + x[1]) + x[2] + square(x[2] - x[0]) - 1};
  });
  settings.tolerance = 1e-10;
  int closing_iterates = 0;
  const Outcome outcome = converged(model, [&](core::Exchange& exchange, int /*call*/) {
    const double error = linalg::norm(exchange.x);
    closing_iterates +=
        static_cast<int>(exchange.query == core::Query::iterate && error < 1e-2 && error > 1e-8);
  });
  EXPECT_TRUE(agree(outcome.x, solution, 1e-8));
  EXPECT_LE(closing_iterates, 4);
}

}  // namespace
}  // namespace n4mcl::testing
