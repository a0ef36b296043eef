// FMCLRL and FMCLFD on the segment from 0 to 1 of one variable, with functions whose roots are known.
#include "core/bench.hpp"
#include "linearised/fmclrl_line_search.hpp"

namespace n4mcl::testing {
namespace {

using linearised::LineSearch;

constexpr double weight = 1e-3;

struct Segment {
  explicit Segment(int inequalities, std::function<Values(Point)> formulas, bool is_guarded = false)
      : bench(Model({0}, inequalities, 0, std::move(formulas)), settings_with(is_guarded)),
        context{bench.model.problem, bench.settings, bench.channel, bench.monitor, bench.log, bench.counts},
        point(bench.evaluated({0})),
        gradients(bench.differentiated(point)),
        distance(context, point, gradients),
        search(context, point, gradients, distance) {
    distance.aim_at_objective(linearised::Domain(context),
                              linearised::MoveLimits(context.problem, bench.monitor.scales(), 1));
  }

  static core::Settings settings_with(bool is_guarded) {
    core::Settings chosen = settings_for(Method::linearised);
    chosen.objective_weight = weight;
    chosen.guard_objective = is_guarded;
    return chosen;
  }

  // The terms from this rank on are suspects.
  void find_boundary(int first_suspect = 0) {
    std::vector<int> suspects;
    for (int term = first_suspect; term < linalg::length(distance.terms()); ++term) suspects.push_back(term);
    search.begin(Vector{1}, suspects);
    bench.await(search.find_boundary());
  }
  double find_centre(double rival = 0) { return bench.await(search.find_centre(rival)); }
  int binding_function() const {
    return search.binding() == LineSearch::none ? -1 : distance.terms()[search.binding()].function;
  }

  // Omega is inside the slice and close to the root.
  void expect_boundary(int function, double root) {
    EXPECT_EQ(binding_function(), function);
    EXPECT_LE(search.boundary().x[0], root);
    EXPECT_GE(search.boundary().x[0], 0.95 * root);
  }

  Bench bench;
  core::Context context;
  core::Sample point;
  core::Gradients gradients;
  linearised::Distance distance;
  LineSearch search;
};

TEST(LineSearch, TakesThreeValuesOfAQuadratic) {
  Segment segment(0, [](Point x) -> Values { return {square(x[0] - 0.1)}; });
  const int before = segment.bench.counts.simulations;
  segment.find_boundary();
  segment.expect_boundary(core::objective, 0.2);
  // The fall of f, 0.01, over its slope, 0.2.
  EXPECT_NEAR(segment.find_centre(), 0.05, 1e-9);
  EXPECT_NEAR(segment.search.centre().x[0], 0.1, 1e-5);
  EXPECT_EQ(segment.bench.counts.simulations - before, 3);
}

TEST(LineSearch, FindsRootsOfAnyShapeAndSize) {
  using Shape = Dual (*)(Dual);  // Each is negative up to its root at 1.
  const Shape shapes[] = {[](Dual t) { return t - 1; },
                          [](Dual t) { return t * t - t; },
                          [](Dual t) { return pow(t, 4) - t; },
                          [](Dual t) { return pow(t, 8) - 1; },
                          [](Dual t) { return log((1 + t) / 2); },
                          [](Dual t) { return exp(t / 2) - std::exp(0.5); }};
  for (const Shape& shape : shapes) {
    for (const double root : {0.9, 0.3, 0.02, 1e-3}) {
      SCOPED_TRACE(::testing::Message() << "shape " << &shape - shapes << ", root " << root);
      Segment segment(1, [=](Point x) -> Values { return {-x[0], shape(x[0] / root)}; });
      segment.find_boundary();
      segment.expect_boundary(1, root);
      EXPECT_GE(segment.find_centre(), 0.8 * root);
      EXPECT_LE(segment.search.centre().values[1], 0);
    }
  }
}

TEST(LineSearch, TheCentreIsWhereTheWeightedObjectiveMeetsAConstraint) {
  Segment segment(1, [](Point x) -> Values { return {-7 * x[0], 300 * (x[0] - 0.5)}; });
  segment.find_boundary();
  segment.find_centre();
  EXPECT_NEAR(segment.search.centre().x[0], 0.5 / (1 + weight), 1e-6);
}

TEST(LineSearch, AnEndInsideTheSliceIsTakenExactly) {
  Segment segment(1, [](Point x) -> Values { return {-x[0], x[0] - 2}; });
  segment.find_boundary();
  EXPECT_EQ(segment.binding_function(), -1);
  EXPECT_EQ(segment.find_centre(), 1);
  EXPECT_EQ(segment.search.centre().x[0], 1);
}

TEST(LineSearch, AsksForOneFunctionAtATimeNearestFirst) {
  Segment segment(3, [](Point x) -> Values { return {-x[0], x[0] - 0.8, x[0] - 0.2, 100 * (x[0] - 0.5)}; });
  std::vector<int> asked;
  segment.bench.tamper = [&](core::Exchange& exchange, int) {
    EXPECT_EQ(std::count(exchange.need.begin(), exchange.need.end(), 1), 1);
    asked.push_back(std::find(exchange.need.begin(), exchange.need.end(), 1) - exchange.need.begin());
  };
  segment.find_boundary();
  segment.expect_boundary(2, 0.2);
  EXPECT_EQ(asked, (std::vector{2, 2, 3, 1, 0}));
}

TEST(LineSearch, ATermThatWasNoSuspectStillBinds) {
  Segment segment(1, [](Point x) -> Values { return {-x[0], square(x[0]) - 0.25}; });
  segment.find_boundary(1);
  EXPECT_GT(segment.find_centre(), 0.4);
  segment.expect_boundary(1, 0.5);
  EXPECT_LE(segment.search.centre().x[0], 0.5);
}

TEST(LineSearch, SimulatesNoCentreThatCannotBeatItsRival) {
  Segment segment(0, [](Point x) -> Values { return {square(x[0] - 0.1)}; });
  segment.find_boundary();
  const int before = segment.bench.counts.simulations;
  EXPECT_EQ(segment.find_centre(0.06), 0);
  EXPECT_EQ(segment.bench.counts.simulations, before);
}

TEST(LineSearch, StopsShortOfUndefinedPoints) {
  Segment segment(0, [](Point x) -> Values { return {sqrt(0.05 - x[0])}; });
  segment.find_boundary();
  EXPECT_GT(segment.find_centre(), 0);
  EXPECT_GT(segment.search.centre().x[0], 0.01);
  EXPECT_LE(segment.search.centre().x[0], 0.05);
}

TEST(LineSearch, UnderTheGuardOmegaHasAnObjective) {
  Segment segment(
      1,
      [](Point x) -> Values {
        return {-x[0], pow(x[0], 3) - 0.027};
      },
      true);
  segment.find_boundary();
  segment.expect_boundary(1, 0.3);
  EXPECT_TRUE(segment.search.boundary().has_objective());
}

TEST(LineSearch, FindsNothingUphill) {
  Segment segment(0, [](Point x) -> Values { return {exp(x[0])}; });
  segment.find_boundary();
  EXPECT_EQ(segment.find_centre(), 0);
  EXPECT_EQ(segment.binding_function(), -1);
}

}  // namespace
}  // namespace n4mcl::testing
