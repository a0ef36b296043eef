// The channel and the monitor, one request at a time.
#include "core/bench.hpp"

namespace n4mcl::testing {
namespace {

using core::Query;
using core::Sample;
using core::Status;

TEST(Channel, AsksOnlyForWhatItLacks) {
  Bench bench(disc());
  std::vector<std::pair<Query, std::vector<int>>> requests;
  bench.tamper = [&](core::Exchange& exchange, int) { requests.emplace_back(exchange.query, exchange.need); };
  Sample sample = bench.at({1, 0});
  EXPECT_TRUE(bench.await(bench.channel.evaluate(sample, 1)));
  EXPECT_TRUE(bench.await(bench.channel.evaluate(sample)));
  EXPECT_TRUE(bench.await(bench.channel.evaluate(sample)));
  bench.differentiated(sample);
  bench.evaluated({0, 0});
  Vector gradient(2);
  EXPECT_TRUE(bench.await(bench.channel.differentiate(sample, 1, gradient)));
  EXPECT_EQ(gradient, (Vector{2, 0}));
  EXPECT_EQ(requests, (decltype(requests){{Query::values, {0, 1}},
                                          {Query::values, {1, 0}},
                                          {Query::gradients, {1, 1}},
                                          {Query::values, {1, 1}},
                                          {Query::both, {0, 1}}}));
}

TEST(Channel, NeverShowsAPointThatIsOutOfBoundsOrNotFinite) {
  Bench bench(disc().within({0, 0}, {1, 1}));
  EXPECT_EQ(bench.evaluated({-1e-300, 7}).x, (Vector{0, 1}));
  Sample sample = bench.at({std::nan(""), 0});
  EXPECT_FALSE(bench.await(bench.channel.evaluate(sample)));
  EXPECT_EQ(bench.counts.simulations, 1);
}

TEST(Channel, GuardWithholdsTheObjectiveByOneBit) {
  core::Settings settings = settings_for(Method::curved);
  settings.guard_objective = true;
  Bench bench(Model({0}, 1, 0, [](Point x) -> Values { return {x[0], x[0] - 1}; }), settings);
  EXPECT_TRUE(bench.evaluated({1}).has_objective());
  Sample outside = bench.evaluated({std::nextafter(1.0, 2.0)});
  EXPECT_FALSE(outside.has_objective());
  EXPECT_FALSE(bench.await(bench.channel.evaluate(outside, core::objective)));
  EXPECT_EQ(bench.differentiated(outside)[core::objective].size(), 0);
}

TEST(Channel, FindsAnEntryAnywhereInALongGradientOfZeros) {
  constexpr int size = 19;
  for (int place = 0; place < size; ++place) {
    Bench bench(Model(Vector(size), 0, 0, [=](Point x) -> Values { return {-(3 * x[place])}; }));
    Sample sample = bench.evaluated(Vector(size));
    core::Gradients gradients = bench.differentiated(sample);
    ASSERT_EQ(gradients[0].size(), 1);
    EXPECT_EQ(gradients[0].indices[0], place);
    EXPECT_EQ(gradients[0].values[0], -3);
    bench.tamper = [=](core::Exchange& exchange, int) { exchange.gradients(place, 0) = HUGE_VAL; };
    EXPECT_FALSE(bench.await(bench.channel.differentiate(sample, gradients)));
  }
}

// The constraint keeps to its tangent plane at (1, 0) all along the first axis, but its gradient does not.
Model product_marked_linear() {
  Model model({1, 0}, 1, 0, [](Point x) -> Values { return {square(x[0] - 2) - x[1], x[0] * x[1]}; });
  model.problem.linear = {0, 1};
  return model;
}

TEST(Channel, DropsAMarkThatTheValuesBelie) {
  Bench bench(product_marked_linear());
  Sample start = bench.evaluated({1, 0});
  bench.differentiated(start);
  Sample end = bench.evaluated({2, 0});
  EXPECT_TRUE(bench.channel.is_linear(1));
  core::Gradients gradients = bench.differentiated(end);
  EXPECT_EQ(gradients[1].values[0], 1);

  bench.await(bench.channel.confirm_linear_functions(end, gradients));
  EXPECT_FALSE(bench.channel.is_linear(1));
  EXPECT_FALSE(bench.monitor.assess(end, gradients, Vector{0, 0, 1}).converged);
  EXPECT_TRUE(bench.channel.sharpen_gradients());
  EXPECT_TRUE(bench.assess(end, {0, 0, 0.5}).converged);
}

TEST(Monitor, JudgesAStallThoughNoiseWasSuspectedOnlyAfterItsAssessment) {
  Bench bench(disc());
  core::Sample inside = bench.evaluated({0, 0});
  bench.monitor.offer(inside);
  bench.assess(inside, {0, 0, 0});
  bench.channel.suspect_noise();
  EXPECT_EQ(bench.monitor.uphold(Status::stalled), Status::stalled);
}

TEST(Monitor, UpholdsOnlyWhatWasAssessed) {
  Bench bench(disc());
  Sample outside = bench.evaluated({2, 2});
  Sample solution = bench.evaluated({-1, -1});
  bench.monitor.offer(outside);
  EXPECT_EQ(bench.monitor.uphold(Status::converged), Status::stalled);
  EXPECT_EQ(bench.monitor.uphold(Status::infeasible), Status::stalled);
  bench.assess(solution, {0, 0, 0.5});
  EXPECT_EQ(bench.monitor.uphold(Status::converged), Status::converged);
  bench.assess(outside, {0, 0, 1});
  EXPECT_EQ(bench.monitor.uphold(Status::converged), Status::stalled);
  EXPECT_EQ(bench.monitor.uphold(Status::infeasible), Status::infeasible);
  bench.monitor.offer(solution);
  EXPECT_EQ(bench.monitor.uphold(Status::infeasible), Status::stalled);
}

TEST(Monitor, ReportsTheBestPointWithItsOwnMultipliersOrNone) {
  for (const bool is_assessed : {false, true}) {
    Bench bench(disc());
    Sample first = bench.evaluated({0, 0});
    Sample best = bench.evaluated({-1, -1});
    bench.monitor.offer(first);
    bench.assess(first, {0, 0, 7});
    if (is_assessed) bench.assess(best, {0, 0, 0.5});
    bench.monitor.offer(best);
    bench.monitor.offer(bench.evaluated({-2, -2}));
    bench.monitor.offer(bench.evaluated({-1, 0}));
    const core::Result result = bench.report(Status::stopped);
    EXPECT_EQ(result.x, best.x);
    EXPECT_TRUE(result.feasible);
    EXPECT_EQ(result.multipliers, (Vector{0, 0, is_assessed ? 0.5 : 0}));
    EXPECT_EQ(result.residual, is_assessed ? 0 : -1);
  }
}

TEST(FrameStack, ReusesItsPages) {
  core::FrameStack stack;
  std::vector<std::byte*> places[2];
  for (std::vector<std::byte*>& round : places) {
    for (const std::size_t size : {4096, 16, 20000, 4096}) round.push_back(stack.push(size));
    for (const std::size_t size : {4096, 20000, 16, 4096}) stack.pop(size);
  }
  EXPECT_EQ(places[0], places[1]);
  EXPECT_EQ(places[0][1], places[0][0] + 4096);
}

}  // namespace
}  // namespace n4mcl::testing
