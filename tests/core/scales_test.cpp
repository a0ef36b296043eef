// What the start says of the variables' scales, and what later iterates take back.
#include "core/scales.hpp"

#include "core/bench.hpp"

namespace n4mcl::testing {
namespace {

core::Scales corrected_scales(Bench& bench, core::Errors errors = {}) {
  core::Scales scales(bench.model.problem);
  core::Sample start = bench.evaluated(bench.model.problem.start);
  scales.correct(start, bench.differentiated(start), errors);
  return scales;
}

constexpr double tiny = 1e-11;

Model pair_with_offset(double offset) {
  return {{tiny, 2 * tiny}, 0, 1, [=](Point x) -> Values { return {x[0] + offset, x[0] - x[1]}; }};
}

TEST(Scales, SmallStartsAreBelievedIfEveryFunctionIsAsSmall) {
  Bench bench(pair_with_offset(0));
  const core::Scales scales = corrected_scales(bench);
  for (const double scale : scales.all()) EXPECT_LT(scale, 3 * tiny);
}

TEST(Scales, OneOrdinaryFunctionShowsThemToBeZeros) {
  Bench bench(pair_with_offset(1));
  const core::Scales scales = corrected_scales(bench);
  for (const double scale : scales.all()) EXPECT_EQ(scale, 1);
}

TEST(Scales, AFunctionBelowItsNoiseSaysNothing) {
  Bench bench(pair_with_offset(0));
  const Vector levels{1e-9, 1e-9};
  const Vector amplifications{1e4, 1e4};
  const core::Scales scales = corrected_scales(bench, {levels, amplifications});
  for (const double scale : scales.all()) EXPECT_EQ(scale, 1);
}

TEST(Scales, AFunctionThatGrowsTakesBackWhatItSaid) {
  const Model model({tiny, tiny, 2 * tiny}, 0, 1, [](Point x) -> Values {
    return {x[0] + x[1], x[1] - x[2]};
  });
  Bench bench(model);
  core::Scales scales = corrected_scales(bench);
  ASSERT_LT(scales.all()[2], 3 * tiny);
  core::Sample later = bench.evaluated({-1, tiny, tiny});
  scales.reconsider(later, bench.differentiated(later));
  scales.follow(later.x, Vector(3), 1);
  for (const double scale : scales.all()) EXPECT_EQ(scale, 1);
}

}  // namespace
}  // namespace n4mcl::testing
