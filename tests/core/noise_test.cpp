// The measurement of noise, and the scales that steps are shares of.
#include "core/bench.hpp"
#include "support/noisy_models.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using Kind = core::NoiseReading::Kind;

const Vector nodes{0, 1e-3, 2.4e-3, 3.1e-3, 4.6e-3, 5.4e-3, 6.8e-3};

core::NoiseReading read(const std::function<double(double)>& function) {
  Vector values;
  for (const double node : nodes) values.push_back(function(node));
  return core::NoiseTable(nodes).read(values);
}

TEST(NoiseTable, TellsSmoothValuesFromFrozenOnes) {
  EXPECT_EQ(read([](double t) { return std::exp(t); }).kind, Kind::clean);
  EXPECT_EQ(read([](double t) { return std::round(10 * std::exp(t)); }).kind, Kind::frozen);
}

TEST(NoiseTable, FindsTheDeviationUnderACurve) {
  Draws draw(1);
  double squares = 0;
  constexpr int tables = 200;
  for (int table = 0; table < tables; ++table) {
    const core::NoiseReading reading = read([&](double t) { return std::exp(t) + draw.number(-1e-7, 1e-7); });
    squares += reading.deviation * reading.deviation / tables;
  }
  EXPECT_NEAR(std::sqrt(squares), 1e-7 / std::sqrt(3), 1e-8);
}

// The second function errs by -2 times the first one's error.
TEST(JointErrors, ShowErrorsThatCancelInASum) {
  core::JointErrors errors;
  const std::array<core::NoiseReading, 2> readings{
      {{.kind = Kind::noisy, .deviation = 1, .samples = 2, .last_terms = {1, -0.5}},
       {.kind = Kind::noisy, .deviation = 2, .samples = 2, .last_terms = {-2, 1}}}};
  errors.add(readings);
  EXPECT_EQ(errors.share_left(Vector{1, 0.5}), 1) << "one table is too few";
  errors.add(readings);
  EXPECT_LT(errors.share_left(Vector{1, 0.5}), 0.1);
  EXPECT_EQ(errors.share_left(Vector{1, -0.5}), 1);
  Vector weights{1, -3};
  errors.fit_to_objective(weights);
  EXPECT_NEAR(weights[1], 0.5, 1e-15);
}

TEST(Noise, AStatedLevelIsNotMeasured) {
  core::Settings settings = settings_for(Method::curved);
  settings.differences = core::Differences::forward;
  settings.noise = 1e-6;
  Bench bench(with_noise(disc(), 1e-6), settings);
  core::Sample sample = bench.evaluated({3, 4});
  const core::Gradients gradients = bench.differentiated(sample);
  EXPECT_EQ(bench.counts.simulations, 3);
  EXPECT_NEAR(bench.channel.noise(1), 23e-6, 1e-9);
  EXPECT_NEAR(gradients[1].values[1], 8, 2e-2);
}

// f = x1 / 1e6 + 1e6 x2 + x3 + 1
Vector corrected_scales(const Vector& start, const Vector& typical_sizes) {
  Model model(start, 0, 0, [](Point x) -> Values { return {x[0] / 1e6 + 1e6 * x[1] + x[2] + 1}; });
  model.problem.typical_sizes = typical_sizes;
  Bench bench(model);
  core::Sample sample = bench.evaluated(start);
  bench.channel.correct_scales(sample, bench.differentiated(sample));
  return {bench.monitor.scales().begin(), bench.monitor.scales().end()};
}

TEST(Scales, AreCorrectedBothWaysByTheFirstGradientsUnlessStated) {
  const Vector found = corrected_scales({0, 0, 0}, {});
  EXPECT_NEAR(std::log10(found[0]), 5.5, 0.6);
  EXPECT_NEAR(std::log10(found[1]), -6, 0.1);
  EXPECT_EQ(found[2], 1);
  const Vector stated = corrected_scales({0, 0, 0}, {7, 0, 0.01});
  EXPECT_TRUE(stated == (Vector{7, found[1], 0.01}));
}

TEST(Scales, FollowAVariableUpAndItsCurvatureDown) {
  const Model model = Bench::completed(disc(), {});
  core::Scales scales(model.problem);
  scales.follow(Vector{9, 0}, Vector{0, 0}, 1);
  EXPECT_EQ(scales.all()[0], 2) << "a small change is not worth making";
  scales.follow(Vector{500, 0}, Vector{0, 1e9}, 1);
  EXPECT_EQ(scales.all()[0], 500);
  EXPECT_NEAR(scales.all()[1], 1e-3, 1e-9);
  scales.follow(Vector{0, 0}, Vector{0, 0}, 1);
  EXPECT_TRUE(std::ranges::equal(scales.all(), Vector{2, 1}));
}

}  // namespace
}  // namespace n4mcl::testing
