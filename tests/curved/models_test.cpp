// What the curved method learns of each function, and what it makes of that: margins, merit and probes.
#include <numeric>

#include "core/bench.hpp"
#include "curved/merit.hpp"
#include "linalg/symmetric.hpp"
#include "support/dense.hpp"

namespace n4mcl::testing {
namespace {

// Shows a Curvature the steps of a quadratic.
struct Learner {
  Learner(Matrix given, int largest_block)
      : hessian(std::move(given)),
        order(hessian.rows()),
        curvature(largest_block),
        scratch(order),
        step(order) {}

  void take_steps(int count, double noise = 0) {
    for (int k = 0; k < count; ++k) {
      const Vector previous = std::exchange(step, draw.vector(order, -1, 1));
      linalg::SparseRows change;
      change.append_nonzeros(times(hessian, step));
      curvature.learn({.step = step,
                       .length = linalg::norm(step),
                       .previous_step = previous,
                       .change = change[0],
                       .noise = noise},
                      scratch);
    }
  }

  Matrix estimate() {
    qp::Hessian sum(order, qp::Algebra::dense);
    curvature.add_to(sum, 0.25);
    curvature.add_to(sum, 0.75);
    return sum.matrix();
  }

  Matrix hessian;
  int order;
  curved::Curvature curvature;
  curved::CurvatureScratch scratch;
  Vector step;
  Draws draw{3};
};

Matrix indefinite_hessian(int order) {
  Draws draw(order);
  const Matrix half = random_matrix(draw, order, order);
  return plus(half, 1, transposed(half));
}

// Pairs are kept in single precision.
constexpr double pair_tolerance = 1e-4;

TEST(Curvature, IsExactOnAQuadraticAfterAStepForEachVariable) {
  for (const int order : {1, 2, 5}) {
    for (const int largest_block : {order, 0}) {
      Learner learner(indefinite_hessian(order), largest_block);
      learner.take_steps(order);
      EXPECT_TRUE(agree(learner.estimate(), learner.hessian, largest_block > 0 ? 1e-10 : pair_tolerance))
          << order << " variables, blocks up to " << largest_block;
    }
  }
}

TEST(Curvature, KeepsToTheVariablesThatHaveShownCurvature) {
  Learner learner(Matrix(9, 9), 9);
  learner.take_steps(2);
  EXPECT_TRUE(learner.curvature.is_zero());

  learner.hessian(2, 7) = learner.hessian(7, 2) = 3;
  learner.take_steps(2);
  EXPECT_TRUE(agree(learner.estimate(), learner.hessian));
  EXPECT_NEAR(learner.curvature.bend(learner.step, learner.scratch), 3 * learner.step[2] * learner.step[7],
              1e-12);
  EXPECT_EQ(learner.curvature.product().size(), 2);

  // One step is enough for a new variable only if what was known has been kept.
  learner.hessian(4, 4) = -2;
  learner.take_steps(1);
  EXPECT_TRUE(agree(learner.estimate(), learner.hessian));

  learner.curvature.forget();
  EXPECT_TRUE(agree(learner.estimate(), Matrix(9, 9), 0));
}

TEST(Curvature, LearnsASumOfOneVariableTermsInTwoSteps) {
  for (const int largest_block : {40, 10}) {
    Learner learner(diagonal_matrix(Draws(1).vector(40, -1, 5)), largest_block);
    learner.take_steps(2);
    EXPECT_TRUE(agree(learner.estimate(), learner.hessian)) << "blocks up to " << largest_block;
  }
}

TEST(Curvature, LearnsNothingFromAChangeWithinItsNoise) {
  Learner learner(indefinite_hessian(3), 3);
  learner.take_steps(3);
  const Matrix before = learner.estimate();
  learner.hessian(0, 0) += 1e-4;
  learner.take_steps(1, 1e-3);
  EXPECT_TRUE(agree(learner.estimate(), before, 0));
}

// The gradient of x1 x2 changes at right angles to a step along x1, where the rank-one update divides by
// zero.
TEST(BlockMemory, MeetsTheSecantEquationWhereRankOneCannot) {
  curved::BlockMemory memory;
  memory.reset(Vector(2));
  memory.learn(Vector{2, 0}, Vector{0.002, 2}, false);
  qp::Hessian sum(2, qp::Algebra::dense);
  memory.add_to(sum, std::vector{0, 1}, 1);
  EXPECT_TRUE(agree(sum.matrix().entries(), Vector{0.001, 1, 1, 0}));
}

// Along (1, 0.01) the gradient of x1 x2 changes nearly at right angles, and the rank-one term is 50. A link
// of a chain, (x1 - x2)^2, needs just such a term from a step that moves both ends nearly alike.
TEST(BlockMemory, WithARivalIsBoldOnlyWhereThatPredictsBetter) {
  const auto estimate = [](const Matrix& hessian, const std::vector<Vector>& steps) {
    curved::BlockMemory memory;
    memory.reset(Vector(2));
    for (const Vector& step : steps) memory.learn_with_rival(step, times(hessian, step), false, 0);
    qp::Hessian sum(2, qp::Algebra::dense);
    memory.add_to(sum, std::vector{0, 1}, 1);
    return sum.matrix();
  };
  const Matrix saddle = tabulate(2, 2, [](int row, int column) { return row != column; });
  EXPECT_TRUE(agree(estimate(saddle, {{1, 0.01}}), saddle, 0.03));
  const Matrix link = tabulate(2, 2, [](int row, int column) { return row == column ? 2 : -2; });
  EXPECT_TRUE(agree(estimate(link, {{1, 1.02}, {1, 0.97}}), link, 1e-9));
}

TEST(BlockMemory, TellsConvexFromConcave) {
  curved::BlockMemory memory;
  for (const auto& [diagonal, convexity] :
       {std::pair{Vector{1, 3}, 1}, {{-2, 0}, -1}, {{2, -2}, 0}, {{0, 0}, 0}}) {
    memory.reset(diagonal);
    EXPECT_EQ(memory.convexity(), convexity);
  }
}

// What twenty steps on a quadratic with these eigenvalues leave.
struct Remembered {
  Remembered(double least, double greatest) {
    Draws draw(4);
    steps = random_matrix(draw, order, 20);
    Vector eigenvalues(order);
    for (int k = 0; k < order; ++k) eigenvalues[k] = std::lerp(least, greatest, k / (order - 1.0));
    changes = times(with_eigenvalues(draw, eigenvalues), steps);
    memory.reset(Vector(order, 0.5));
    Vector room(order);
    for (int k = 0; k < steps.columns(); ++k) memory.learn(steps.column(k), changes.column(k), room);
  }

  bool honours(int pair) const {
    Vector product(order);
    memory.multiply(steps.column(pair), product);
    return agree(product, changes.column(pair), pair_tolerance);
  }

  static constexpr int order = 30;
  Matrix steps;
  Matrix changes;
  curved::PairMemory memory;
};

TEST(PairMemory, HonoursTheLatestPairsOfASaddleAndForgetsTheOldest) {
  const Remembered remembered(-3, 3);
  for (const int pair : {0, 15, 19}) EXPECT_EQ(remembered.honours(pair), pair > 0) << "pair " << pair;
}

TEST(PairMemory, KeepsAConvexFunctionConvexAndAConcaveOneConcave) {
  for (const double sign : {1, -1}) {
    const Remembered remembered(sign > 0 ? 0.01 : -3, sign > 0 ? 3 : -0.01);
    EXPECT_TRUE(remembered.honours(19));
    std::vector<int> all(Remembered::order);
    std::iota(all.begin(), all.end(), 0);
    qp::Hessian sum(Remembered::order, qp::Algebra::dense);
    remembered.memory.add_to(sum, all, sign);
    EXPECT_TRUE(linalg::factorise_cholesky(sum.matrix().all()));
  }
}

// The parts of the method, centred on a model's start.
struct Parts : Bench {
  explicit Parts(Model given) : Bench(std::move(given)) {
    models.centre(iterate, differentiated(iterate), precision);
    violation.weigh(models);
    violation.hold_at(iterate);
  }

  core::Sample after(ConstSpan move) {
    Vector x = iterate.x;
    for (int k = 0; k < linalg::length(x); ++k) x[k] += move[k] * models.scales()[k];
    return evaluated(x);
  }

  void take(const Vector& move) {
    iterate = after(move);
    models.move(move, iterate, differentiated(iterate), precision);
    planner.lagrangian().record(move);
  }

  void plan() {
    curved::Limits limits;
    ASSERT_TRUE(planner.plan(iterate, limits));
    merit.price(planner);
  }

  static constexpr curved::Precision precision{1e-16, 1e-14};
  core::Context context{model.problem, settings, channel, monitor, log, counts};
  core::Sample iterate = evaluated(model.problem.start);
  curved::Models models{model.problem, monitor.scales(), qp::Algebra::dense};
  curved::Violation violation{context};
  curved::Planner planner{context, models, violation};
  curved::Merit merit{models, violation};
};

// The scales are 1, 4 and 1.
class LearntModels : public ::testing::Test {
 protected:
  LearntModels() {
    Draws draw(1);
    for (int k = 0; k < 3; ++k) parts.take(draw.vector(3, -0.5, 0.5));
  }

  Parts parts{{{1, 4, 0}, 2, 1, [](Point x) -> Values {
                 return {x[0] * x[1] + square(x[2]), square(x[0] - x[1]) + 3 * square(x[2]) - 9,
                         x[0] - 2 * x[2], x[0] * x[2] + x[1]};
               }}};
  const Vector move{0.3, -0.2, 0.7};
};

TEST_F(LearntModels, PredictQuadraticConstraintsAndTheirGradients) {
  curved::Models& models = parts.models;
  models.bend(move);
  linalg::SparseRows relinearised;
  models.relinearise(relinearised);
  const core::Sample trial = parts.after(move);
  const Matrix gradients = times(diagonal_matrix({1, 4, 1}), parts.model.gradients(trial.x));
  Vector row(3);
  for (int k = 0; k < 3; ++k) {
    EXPECT_NEAR(models.value(k) + models.jacobian()[k].dot(move) + models.bending(k), trial.values[k + 1],
                1e-10);
    relinearised[k].expand(row);
    EXPECT_TRUE(agree(row, gradients.column(k + 1))) << "constraint " << k;
  }
  EXPECT_EQ(models.gradient_change(1).size(), 0) << "a linear constraint was given curvature";
}

TEST_F(LearntModels, SumToTheScaledHessianOfTheLagrangian) {
  qp::Hessian hessian(3, qp::Algebra::dense);
  parts.models.add_curvature(2, Vector{0.5, 7, -3}, hessian);
  EXPECT_TRUE(agree(hessian.matrix().entries(), Vector{1, 4, -3, 4, 16, 0, -3, 0, 7}));
  parts.models.forget_curvature();
  parts.models.bend(move);
  EXPECT_EQ(parts.models.bending(0), 0);
}

// From 1 to 1.5 the second derivative of x^3 has a mean of 7.5, and ends at 9.
TEST(Models, TakeTheCurvatureAtTheEndOfAStep) {
  Parts parts({{1}, 1, 0, [](Point x) -> Values { return {x[0], x[0] * x[0] * x[0] - 8}; }});
  parts.take({0.5});
  parts.models.bend(Vector{1});
  EXPECT_NEAR(parts.models.bending(0), 4.5, 1e-12);
  EXPECT_NEAR(parts.models.last_curvature(Vector{1}), 7.5, 1e-12);
}

// The start is on the first constraint, whose curvature is not yet known, and the move is tangent to it.
class MarginsOnADisc : public ::testing::Test {
 protected:
  MarginsOnADisc() { parts.models.bend(move); }

  void reject() { margins.learn_from_rejection(move, parts.after(move), parts.violation); }
  double margin(double multiplier = 0, double gain = 1) {
    margins.choose(Vector{multiplier, 0}, {.gain = gain});
    return margins[0];
  }

  Parts parts{{{0.5, 0.5}, 2, 0, [](Point x) -> Values {
                 return {x[0], square(x[0]) + square(x[1]) - 0.5, x[0] + 2 * x[1] - 2};
               }}};
  const Vector move{-0.01, 0.01};
  curved::Margins margins{parts.model.problem, parts.models};
};

TEST_F(MarginsOnADisc, ARejectionCorrectsTheModelUntilTheIterationEnds) {
  EXPECT_EQ(margin(), 0);
  reject();
  EXPECT_NEAR(margins.bending(0), 2e-4, 1e-14);
  EXPECT_GT(margin(), 0);
  EXPECT_NEAR(margins[1], 0, 1e-14) << "a linear inequality needs no margin";
  margins.end_iteration(false);
  EXPECT_EQ(margins.bending(0), 0);
}

TEST_F(MarginsOnADisc, TheTiltGrowsWithRejectionsUpToALimitAndFadesWithSuccess) {
  const auto tilted_margin = [this](int rejections, bool was_accepted_at_once) {
    for (int k = 0; k < rejections; ++k) reject();
    margins.end_iteration(was_accepted_at_once);
    return margin();
  };
  const double first = tilted_margin(1, false);
  EXPECT_NEAR(first, 2e-4, 1e-14) << "it should just cover the violation seen";
  EXPECT_GT(tilted_margin(1, false), 2 * first);
  const double greatest = tilted_margin(20, false);
  EXPECT_LT(greatest, parts.models.slope(0) * linalg::norm(move) / 4);
  EXPECT_EQ(tilted_margin(1, false), greatest);
  EXPECT_LT(tilted_margin(0, true), greatest / 2);
}

TEST_F(MarginsOnADisc, CostAFractionOfTheGain) {
  reject();
  const double wanted = margin();
  EXPECT_EQ(margin(3, 1), wanted);
  const double gain = wanted / 10;
  EXPECT_GT(margin(3, gain), 0);
  EXPECT_LT(3 * margin(3, gain), gain / 2);
}

// The equality can only be met by raising the objective.
TEST(Merit, PricesAnUphillStepToFeasibilityAsAFall) {
  Parts parts({{0, 0}, 0, 1, [](Point x) -> Values { return {5 * x[0] + x[1], 2 * x[0] - 1}; }});
  parts.plan();
  const core::Sample trial = parts.after(parts.planner.first_step().move);
  ASSERT_GT(trial.values[0], 1);
  EXPECT_TRUE(parts.merit.counts_objective());
  EXPECT_GT(parts.merit.slope(), 1);
  EXPECT_NEAR(parts.merit.fall(trial), parts.merit.slope(), 1e-12);
}

// Maratos's effect: a tangent step raises the merit, though it would lower it once back on the circle.
TEST(Merit, ForeseesWhatACorrectionWouldGain) {
  Parts parts({{0.96, 0.28}, 0, 1, [](Point x) -> Values {
                 const Dual circle = square(x[0]) + square(x[1]) - 1;
                 return {5 * circle - x[0], circle};
               }});
  parts.plan();
  const core::Sample trial = parts.after(Vector{0.028, -0.096});
  const double corrected_fall = trial.x[0] / linalg::norm(trial.x) - 0.96;
  EXPECT_LT(parts.merit.fall(trial), 0);
  EXPECT_NEAR(parts.merit.fall_if_corrected(trial, parts.planner.first_step().row_multipliers(), 1),
              corrected_fall, 0.02 * corrected_fall);
}

TEST(Merit, LeavesOutHeldInequalities) {
  Parts parts({{0}, 1, 0, [](Point x) -> Values { return {-x[0], x[0] - 0.5}; }});
  parts.plan();
  EXPECT_EQ(parts.merit.fall(parts.after(Vector{2})), 2);
}

TEST(Merit, IsTheViolationAloneWhereThatCannotFall) {
  Parts parts({{0, 0}, 0, 2, [](Point x) -> Values { return {x[1], x[0] - 1, x[0] + 1}; }});
  parts.plan();
  EXPECT_FALSE(parts.merit.counts_objective());
  EXPECT_NEAR(parts.merit.fall(parts.after(Vector{3, -100})), -4, 1e-12);
}

}  // namespace
}  // namespace n4mcl::testing
