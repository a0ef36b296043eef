// What the start says of the variables' scales, and what later iterates take back.
#include "core/scales.hpp"

#include <gtest/gtest.h>

#include "support/model.hpp"

namespace n4mcl::testing {
namespace {

struct Evaluation {
  Evaluation(const Model& model, const Vector& x) : sample(model.problem) {
    sample.x = x;
    sample.values = model.values(x);
    std::ranges::fill(sample.known, 1);
    const linalg::Matrix columns = model.gradients(x);
    for (int function = 0; function < model.problem.functions(); ++function)
      gradients.append_nonzeros(columns.column(function));
  }

  core::Sample sample;
  core::Gradients gradients;
};

core::Scales corrected_scales(const Model& model, core::Errors errors = {}) {
  core::Scales scales(model.problem);
  const Evaluation start(model, model.problem.start);
  scales.correct(start.sample, start.gradients, errors);
  return scales;
}

constexpr double tiny = 1e-11;

Model pair_with_offset(double offset) {
  return {{tiny, 2 * tiny}, 0, 1, [=](Point x) -> Values { return {x[0] + offset, x[0] - x[1]}; }};
}

TEST(Scales, SmallStartsAreBelievedIfEveryFunctionIsAsSmall) {
  const Model model = pair_with_offset(0);
  const core::Scales scales = corrected_scales(model);
  for (const double scale : scales.all()) EXPECT_LT(scale, 3 * tiny);
}

TEST(Scales, OneOrdinaryFunctionShowsThemToBeZeros) {
  const Model model = pair_with_offset(1);
  const core::Scales scales = corrected_scales(model);
  for (const double scale : scales.all()) EXPECT_EQ(scale, 1);
}

TEST(Scales, AFunctionBelowItsNoiseSaysNothing) {
  const Model model = pair_with_offset(0);
  const Vector levels{1e-9, 1e-9};
  const Vector amplifications{1e4, 1e4};
  const core::Scales scales = corrected_scales(model, {levels, amplifications});
  for (const double scale : scales.all()) EXPECT_EQ(scale, 1);
}

TEST(Scales, AFunctionThatGrowsTakesBackWhatItSaid) {
  const Model model({tiny, tiny, 2 * tiny}, 0, 1, [](Point x) -> Values {
    return {x[0] + x[1], x[1] - x[2]};
  });
  core::Scales scales = corrected_scales(model);
  ASSERT_LT(scales.all()[2], 3 * tiny);
  const Evaluation later(model, {-1, tiny, tiny});
  scales.reconsider(later.sample, later.gradients);
  scales.follow(later.sample.x, Vector(3), 1);
  for (const double scale : scales.all()) EXPECT_EQ(scale, 1);
}

}  // namespace
}  // namespace n4mcl::testing
