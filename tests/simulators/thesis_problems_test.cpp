#include <gtest/gtest.h>

#include <random>

#include "simulators/differences.hpp"
#include "thesis/catalogue.hpp"

namespace n4mcl::thesis {
namespace {

using Vector = std::vector<double>;
constexpr double unwritten = -7.25e77;

// The objective comes first in both arrays.
struct Answer {
  int indic;
  Vector values;
  Vector gradients;
};

Answer ask(const Problem& problem, int indic, const std::vector<int>& need, const Vector& x) {
  const int n = problem.variables;
  const int m = problem.constraints();
  Answer answer{indic, Vector(1 + m, unwritten), Vector((1 + m) * n, unwritten)};
  problem.simulator(&answer.indic, &n, &m, need.data(), x.data(), answer.values.data(),
                    answer.values.data() + 1, answer.gradients.data(), answer.gradients.data() + n, nullptr,
                    nullptr, nullptr);
  return answer;
}

Answer ask_all(const Problem& problem, const Vector& x) {
  return ask(problem, 4, std::vector<int>(1 + problem.constraints(), 1), x);
}

Vector gradient_of(const Answer& answer, int function, int variables) {
  const auto first = answer.gradients.begin() + function * variables;
  return {first, first + variables};
}

class ThesisProblem : public ::testing::TestWithParam<Problem> {
 protected:
  Vector random_point() {
    constexpr double reach = 2000;  // wider than every finite bound
    Vector x;
    for (int j = 0; j < problem_.variables; ++j) {
      const bool bounded = problem_.upper[j] < reach;
      std::uniform_real_distribution<double> draw(bounded ? problem_.lower[j] : -2,
                                                  bounded ? problem_.upper[j] : 2);
      x.push_back(draw(random_));
    }
    return x;
  }

  const Problem& problem_ = GetParam();
  std::mt19937 random_{1983};
};

TEST_P(ThesisProblem, GradientsMatchDifferences) {
  for (int trial = 0; trial < 10; ++trial) {
    const Vector x = trial == 0 ? problem_.start : random_point();
    testing::expect_gradients_match_differences([&](const Vector& y) { return ask_all(problem_, y).values; },
                                                x, ask_all(problem_, x).gradients);
  }
}

TEST_P(ThesisProblem, WritesWhatIsAskedAndNothingElse) {
  const int n = problem_.variables;
  const Vector x = random_point();
  const Answer whole = ask_all(problem_, x);
  for (int indic = 1; indic <= 4; ++indic) {
    for (int function = 0; function <= problem_.constraints(); ++function) {
      std::vector<int> need(whole.values.size());
      need[function] = 1;
      Answer expected{indic, Vector(whole.values.size(), unwritten),
                      Vector(whole.gradients.size(), unwritten)};
      if (indic == 2 || indic == 4) expected.values[function] = whole.values[function];
      if (indic >= 3) std::copy_n(&whole.gradients[function * n], n, &expected.gradients[function * n]);

      const Answer part = ask(problem_, indic, need, x);
      EXPECT_EQ(part.indic, indic);
      EXPECT_EQ(part.values, expected.values) << "INDIC " << indic << ", function " << function;
      EXPECT_EQ(part.gradients, expected.gradients) << "INDIC " << indic << ", function " << function;
    }
  }
}

TEST_P(ThesisProblem, MarksExactlyTheLinearFunctions) {
  const Answer here = ask_all(problem_, random_point());
  const Answer there = ask_all(problem_, random_point());
  for (int function = 0; function <= problem_.constraints(); ++function) {
    const bool linear =
        gradient_of(here, function, problem_.variables) == gradient_of(there, function, problem_.variables);
    EXPECT_EQ(problem_.nature[function], linear ? 1 : 0) << "function " << function;
  }
}

INSTANTIATE_TEST_SUITE_P(Annexes, ThesisProblem, ::testing::ValuesIn(problems()),
                         [](const auto& instance) { return instance.param.name; });

TEST(ThesisProblems, StartsOfAnnex1AreFeasibleWhereTableau1SaysSo) {
  std::vector<std::string> infeasible;
  for (const Problem& problem : problems()) {
    const Vector values = ask_all(problem, problem.start).values;
    const bool violated = std::any_of(values.begin() + 1, values.end(), [](double c) { return c > 0; });
    if (violated && problem.equalities == 0) infeasible.push_back(problem.name);
  }
  EXPECT_EQ(infeasible, (std::vector<std::string>{"a1_06", "a1_14", "a1_15"}));
}

TEST(ThesisProblems, RefusePointsWhereTheyAreUndefined) {
  const std::vector<Problem> all = problems();
  const Problem& triangle = all[13];
  EXPECT_LT(ask_all(triangle, {3, 0, 0, 1, 1, 4, 1}).indic, 0);
  const Problem& cattle_feed = all[19];
  EXPECT_LT(ask_all(cattle_feed, {0, 0, 0, 0}).indic, 0);
  EXPECT_GT(ask(cattle_feed, 2, {1, 1, 1, 1}, {0, 0, 0, 0}).indic, 0);
}

}  // namespace

// Keeps GoogleTest from printing a problem byte by byte.
void PrintTo(const Problem& problem, std::ostream* out) { *out << problem.name; }

}  // namespace n4mcl::thesis
