// N2MCL0, on Rosenbrock's valley cut by the bound x1 <= 0.5, where the least f is 0.25.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

#include "caller.hpp"
#include "entries.hpp"

namespace n4mcl::testing {
namespace {

using Pair = std::array<double, 2>;

double valley(const double* x, double* g) {
  const double height = x[1] - x[0] * x[0];
  g[0] = -400 * height * x[0] - 2 * (1 - x[0]);
  g[1] = 200 * height;
  return 100 * height * height + (1 - x[0]) * (1 - x[0]);
}

struct OldProgram {
  static void simul(int* indic, const int* /*n*/, const double* x, double* f, double* g, int* izs,
                    float* /*rzs*/, double* /*dzs*/) {
    OldProgram& self = *reinterpret_cast<OldProgram*>(izs);
    Pair gradient{};
    const double value = valley(x, gradient.data());
    if (*indic == 1) {
      EXPECT_TRUE(*f == value && g[0] == gradient[0] && g[1] == gradient[1]);
      ++self.free_calls;
      return;
    }
    EXPECT_EQ(*indic, 4);
    EXPECT_TRUE(self.points.empty() || self.points.back() != (Pair{x[0], x[1]}));
    self.points.push_back({x[0], x[1]});
    *f = value + self.ripple * std::sin(1e9 * x[0]);
    std::copy(gradient.begin(), gradient.end(), g);
    *indic = self.answer(static_cast<int>(self.points.size()));
  }

  OldProgram& run() {
    take_printed();
    n2mcl0_(simul, &n, x.data(), &f, g.data(), dxmin.data(), &df1, &epsabs, &imp, &io, &mode, &iter, &nsim,
            binf.data(), bsup.data(), nullptr, nullptr, reinterpret_cast<int*>(this), nullptr, nullptr);
    EXPECT_EQ(nsim, static_cast<int>(points.size()));
    return *this;
  }

  void expect_true_values(int expected_mode) const {
    Pair gradient{};
    EXPECT_EQ(mode, expected_mode);
    EXPECT_EQ(f, valley(x.data(), gradient.data()));
    EXPECT_TRUE(g == gradient);
  }

  int n = 2;
  Pair x{-1.2, 1};
  double f = 0;
  Pair g{};
  Pair dxmin{1e-12, 1e-12};
  double df1 = 10;
  double epsabs = 1e-6;
  int imp = 0;
  int io = 6;
  int mode = 1;
  int iter = 200;
  int nsim = 400;
  Pair binf{-2, -2};
  Pair bsup{0.5, 2};
  std::function<int(int call)> answer = [](int) { return 1; };
  std::vector<Pair> points{};
  int free_calls = 0;
  double ripple = 0;
};

TEST(Bounded, ReturnsTheProjectedGradientThatItReached) {
  OldProgram program;
  program.run().expect_true_values(1);
  EXPECT_NEAR(program.f, 0.25, 1e-10);
  EXPECT_EQ(program.epsabs, std::abs(program.g[1]));
  EXPECT_LE(program.epsabs, 1e-6);
  EXPECT_EQ(program.free_calls, 0);
  EXPECT_EQ(take_printed().lines, 0);
}

TEST(Bounded, TakesTheMeanOverTheFreeVariablesAndStopsAsSoonAsItIsMet) {
  OldProgram loose{.epsabs = 1e3};
  loose.run().expect_true_values(1);
  EXPECT_TRUE(loose.nsim == 1 && loose.iter == 0);
  EXPECT_DOUBLE_EQ(loose.epsabs, std::hypot(215.6, 88) / std::sqrt(2));
}

TEST(Bounded, AcceptsTheRestartModesOfN2qn1) {
  for (const int mode : {2, 3, 4}) OldProgram{.df1 = -1, .mode = mode}.run().expect_true_values(1);
}

TEST(Bounded, EndsInEachWayWithTrueValues) {
  OldProgram{.iter = 3}.run().expect_true_values(4);
  OldProgram{.nsim = 5}.run().expect_true_values(5);
  OldProgram{.answer = [](int call) { return call == 7 ? 0 : 1; }}.run().expect_true_values(0);
  OldProgram{.answer = [](int call) { return call % 4 == 0 ? -1 : 1; }}.run().expect_true_values(1);
  OldProgram{.answer = [](int call) { return call == 1 ? 1 : -1; }}.run().expect_true_values(6);
  OldProgram{.answer = [](int call) { return call < 7 ? 1 : throw std::runtime_error("simulator"); }}
      .run()
      .expect_true_values(10);
  EXPECT_EQ(OldProgram{.answer = [](int) { return -3; }}.run().mode, -3);
}

TEST(Bounded, GivesUpAtTheResolution) {
  OldProgram coarse{.dxmin = {0.1, 0.1}, .epsabs = 0, .bsup = {2, 2}, .ripple = 1e-6};
  OldProgram fine{.epsabs = 0, .bsup = {2, 2}, .ripple = 1e-6};
  EXPECT_EQ(coarse.run().mode, 6);
  EXPECT_LT(coarse.f, 1e-4);
  EXPECT_LT(coarse.nsim, fine.run().nsim);
}

// 1 + the sum over i > 0 of 100 (x[i] - x[i-1]^2)^2 + (1 - x[i])^2
void chain(int* /*indic*/, const int* n, const double* x, double* f, double* g, int* /*izs*/, float* /*rzs*/,
           double* /*dzs*/) {
  *f = 1;
  g[0] = 0;
  for (int i = 1; i < *n; ++i) {
    const double height = x[i] - x[i - 1] * x[i - 1];
    *f += 100 * height * height + (1 - x[i]) * (1 - x[i]);
    g[i - 1] -= 400 * height * x[i - 1];
    g[i] = 200 * height - 2 * (1 - x[i]);
  }
}

// Across a steep valley the gradient changes by more than EPSABS within DXMIN.
TEST(Bounded, GetsDownAValleyThatIsNarrowerThanTheResolution) {
  constexpr int n = 5;
  const std::vector<double> dxmin(n, 1e-2);
  const std::vector<double> lower(n, -2);
  const std::vector<double> upper(n, 2);
  std::mt19937 random(1983);
  int converged = 0;

  for (int start = 0; start < 200; ++start) {
    std::array<double, n> x{};
    std::array<double, n> g{};
    for (double& entry : x) entry = 4.0 * random() / std::mt19937::max() - 2;
    OldProgram old{.n = n, .epsabs = 0.1, .iter = 1000, .nsim = 3000};
    n2mcl0_(chain, &old.n, x.data(), &old.f, g.data(), dxmin.data(), &old.df1, &old.epsabs, &old.imp, &old.io,
            &old.mode, &old.iter, &old.nsim, lower.data(), upper.data(), nullptr, nullptr, nullptr, nullptr,
            nullptr);
    converged += static_cast<int>(old.mode == 1);
  }
  EXPECT_GE(converged, 188);
}

TEST(Bounded, PrintsOrMakesFreeCalls) {
  OldProgram{.imp = 1}.run();
  const int summary = take_printed().lines;
  EXPECT_GT(summary, 0);
  OldProgram talkative{.imp = 3, .iter = 6};
  EXPECT_EQ(talkative.run().free_calls, 0);
  EXPECT_EQ(take_printed().lines, summary + 6);
  OldProgram watched{.imp = -2, .iter = 6};
  EXPECT_EQ(watched.run().free_calls, 3);
  EXPECT_EQ(take_printed().lines, 0);
}

TEST(Bounded, NamesEachBadArgument) {
  for (auto [words, program] :
       std::vector<std::pair<std::string, OldProgram>>{{"N = 0", {.n = 0}},
                                                       {"DXMIN(2) = -1", {.dxmin = {1, -1}}},
                                                       {"DF1 = -1", {.df1 = -1}},
                                                       {"EPSABS = nan", {.epsabs = std::nan("")}},
                                                       {"ITER = 0", {.iter = 0}},
                                                       {"NSIM = 0", {.nsim = 0}},
                                                       {"BINF(1) = 1", {.binf = {1, 0}}}}) {
    program.imp = 1;
    EXPECT_EQ(program.run().mode, 2);
    EXPECT_TRUE(take_printed().text.find(words) != std::string::npos) << words;
    EXPECT_TRUE(program.x == OldProgram().x && program.points.empty());
  }
}

}  // namespace
}  // namespace n4mcl::testing
