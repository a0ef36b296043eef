// The benchmark's problems: the file reader, the families and their variations.
#include <gtest/gtest.h>

#include <cmath>

#include "problems/families.hpp"
#include "problems/problem_file.hpp"
#include "problems/text.hpp"
#include "problems/variations.hpp"

namespace n4mcl::benchmark {
namespace {

Problem with_formulas(const std::string& formulas) {
  return parse_problem("n 2\nstart 3 2\n" + formulas, "p.txt");
}

double value_of(const std::string& formula) {
  const Problem problem = with_formulas("min " + formula);
  return problem.values_at(problem.start).front();
}

template <typename Action>
std::string refusal_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// Covers the entries outside the pattern too.
double largest_derivative_error(const Problem& problem, const Vector& x) {
  constexpr double step = 1e-5;
  const Vector derivatives = problem.derivatives_at(x);
  Vector gradient(x.size());
  double largest = 0;
  for (int j = 0; j < problem.variables(); ++j) {
    Vector ahead = x, behind = x;
    ahead[j] += step;
    behind[j] -= step;
    const Vector high = problem.values_at(ahead), low = problem.values_at(behind);
    for (int i = 0; i <= problem.constraints(); ++i) {
      problem.functions->pattern().expand(i, derivatives, gradient);
      const double error =
          std::abs((high[i] - low[i]) / (2 * step) - gradient[j]) / (1e-3 + std::abs(gradient[j]));
      largest = std::isnan(error) ? infinity : std::max(largest, error);
    }
  }
  return largest;
}

constexpr double difference_error = 1e-6;

TEST(ProblemFile, ReadsEveryStatement) {
  const Problem problem = with_formulas(
      "name trial\nlower -inf 1\nupper +4 inf\nlet t = x1*x2\neq t - 1\nle t + x1\nmin x2\nalso 7 8\nbest "
      "5\nno_interior");
  EXPECT_EQ(problem.name, "trial");
  EXPECT_EQ(problem.lower, (Vector{-infinity, 1}));
  EXPECT_EQ(problem.upper, (Vector{4, infinity}));
  EXPECT_EQ(problem.inequalities, 1);
  EXPECT_EQ(problem.values_at(problem.start), (Vector{2, 9, 5}));
  EXPECT_EQ(problem.derivatives_at(problem.start), (Vector{1, 3, 3, 2, 3}));
  EXPECT_EQ(problem.minima, (Vector{5, 7, 8}));
  EXPECT_FALSE(problem.has_interior);
  EXPECT_EQ(with_formulas("min x1\nunbounded").expectation, Expectation::unbounded);
}

TEST(ProblemFile, ReadsFilesAsEditorsSaveThem) {
  const Problem problem =
      parse_problem("\xEF\xBB\xBFn\t1 \r\n\r\n# caf\xE9\r  start 2 # two\r\nmin x1^3", "a/cube.txt");
  EXPECT_EQ(problem.name, "cube");
  EXPECT_EQ(problem.lower, Vector{-infinity});
  EXPECT_EQ(problem.values_at(problem.start), Vector{8});
}

TEST(ProblemFile, FollowsTheUsualPrecedence) {
  EXPECT_EQ(value_of("-x1^2"), -9);
  EXPECT_EQ(value_of("2^x1^x2"), 512);
  EXPECT_EQ(value_of("x2^-1*4"), 2);
  EXPECT_EQ(value_of("12/x1/x2 - 1 - 1e1"), -9);
  EXPECT_EQ(value_of("sqrt(x1 + 1)^3"), 8);
}

TEST(ProblemFile, DifferentiatesEveryOperation) {
  const Problem problem = with_formulas(
      "let t = x2/x1\nmin t*t - x1^x2 + (-x1)^3\nle sqrt(t)\nle exp(t)\nle log(t)\nle sin(t)\nle cos(t)\nle "
      "tan(t)\n"
      "le asin(t)\nle acos(t)\nle atan(t)\nle tanh(t)\nle erf(t)\neq x2\neq 1\neq x1^(x2 - 2)");
  EXPECT_LT(largest_derivative_error(problem, problem.start), difference_error);
}

TEST(ProblemFile, NamesThePlaceAndCauseOfEachFault) {
  const std::pair<std::string, std::string> faults[] = {
      {"", "p.txt: no 'min' statement"},
      {"min x3", "p.txt:3: unknown name 'x3'"},
      {"min (x1", "p.txt:3: expected ')' at the end of the line"},
      {"min 2 x1", "p.txt:3: expected an operator at 'x1'"},
      {"min x1**2", "p.txt:3: expected a number, a name or '(' at '*2'"},
      {"min 1e999", "p.txt:3: expected a number within the range of double precision at '1e999'"},
      {"min " + std::string(9999, '('), "p.txt:3: the formula is nested more than 500 deep"},
      {"min x1\r\nmin x2", "p.txt:4: a second 'min'"},
      {"let x1 = 2", "p.txt:3: 'x1' is already defined"},
      {"let t = t", "p.txt:3: unknown name 't'"},
      {"ge x1", "p.txt:3: unknown statement 'ge'"},
      {"lower 0", "p.txt:3: expected 2 numbers, found 1"},
      {"lower 0,5 1", "p.txt:3: '0,5' is not a number"},
      {"lower inf 1", "p.txt:3: 'inf' is not allowed here"},
      {"best nan", "p.txt:3: 'nan' is not allowed here"},
      {"min x1\nlower 0 2\nupper 1 1", "p.txt: the lower bound of x2 is above its upper bound"},
      {"min x1\nalso 1", "p.txt: 'also' without 'best'"},
      {"min x1\nbest 1\ninfeasible",
       "p.txt: more than one of 'best', 'infeasible', 'unbounded' and 'no_minimum'"},
      {std::string(1, '\0'), "p.txt: holds zero bytes, as binary and UTF-16 files do; save it as UTF-8"}};
  for (const auto& fault : faults) EXPECT_EQ(refusal_of([&] { with_formulas(fault.first); }), fault.second);
  EXPECT_EQ(refusal_of([] { parse_problem("min 1", "p"); }), "p:1: 'n' must come before this statement");
  EXPECT_EQ(refusal_of([] { parse_problem("n 0", "p"); }), "p:1: n must be from 1 to 100000, not '0'");
  EXPECT_EQ(refusal_of([] { read_problem("no/such"); }), "no/such: No such file or directory");
}

TEST(Families, GradientsMatchDifferences) {
  for (const char* family : {"beam", "chain", "balls"}) {
    for (const int variables : {2, 10}) {
      Draws draws(1, family);
      const Problem problem = with_perturbed_start(family_member(family, variables), draws);
      EXPECT_LT(largest_derivative_error(problem, problem.start), difference_error) << problem.name;
    }
  }
}

TEST(Families, SmallestMembersMatchTheirFormulas) {
  // One segment, 5 by 60: stress 6 P L / (b h^2) and deflection 4 P L^3 / (E b h^3).
  const Vector beam = family_member("beam", 2).values_at(Vector{5, 60});
  EXPECT_EQ(beam[0], 150000);
  EXPECT_NEAR(beam[1], 1.5e8 / 18000 / 14000 - 1, 1e-14);
  EXPECT_EQ(beam[2], -40);
  EXPECT_NEAR(beam[3], 2.5e13 / 2.16e13 / 2.5 - 1, 1e-14);
  // Two links of length 1, their joint at (0, -1).
  EXPECT_EQ(family_member("chain", 2).values_at(Vector{0, -1}), (Vector{-0.5, 1 - 0.8, 0, 1}));
  EXPECT_EQ(refusal_of([] { family_member("beam", 3); }),
            "the size of 'beam' must be an even number from 2 to 1000000");
}

TEST(Variations, PerturbedStartsFillTheirRangeAndRepeat) {
  const Problem problem = parse_problem("n 2\nstart 0 -50\nmin x1", "p");
  Draws draws(7, "p"), same(7, "p"), other(8, "p");
  const Vector first = with_perturbed_start(problem, draws).start;
  EXPECT_EQ(first, with_perturbed_start(problem, same).start);
  EXPECT_NE(first, with_perturbed_start(problem, other).start);
  double highest = -infinity, lowest = infinity;
  for (int k = 0; k < 1000; ++k) {
    const Vector start = with_perturbed_start(problem, draws).start;
    highest = std::max(highest, start[0]);
    lowest = std::min(lowest, start[1]);
  }
  EXPECT_NEAR(highest, 0.099, 0.001);
  EXPECT_NEAR(lowest, -54.95, 0.05);
}

TEST(Variations, AFileChangesInItsCoefficientsButNotItsExponents) {
  const Problem problem = with_formulas("min 100*x1^2\nle x1^(4/2)\nbest 0");
  Draws draws(1, "p");
  const Problem changed = with_changed_data(problem, problem.start, draws);
  EXPECT_NEAR(std::abs(changed.values_at(problem.start)[0] - 900), 9, 1e-10);
  EXPECT_EQ(changed.values_at(problem.start)[1], 9);
  EXPECT_TRUE(changed.minima.empty());
  EXPECT_EQ(problem.values_at(problem.start)[0], 900);
}

TEST(Variations, ACompiledProblemChangesInItsSlopesAndRightHandSides) {
  const Problem problem = family_member("chain", 2);
  Draws draws(1, "p");
  const Problem changed = with_changed_data(problem, problem.start, draws);
  const Vector& x = problem.start;
  EXPECT_NEAR(std::abs(changed.derivatives_at(x)[0] - problem.derivatives_at(x)[0]), 0.01, 1e-14);
  EXPECT_NEAR(std::abs(changed.values_at(x)[1] - problem.values_at(x)[1]), 0.008,
              1e-14);  // The floor, at -0.8.
  EXPECT_LT(largest_derivative_error(changed, x), difference_error);
}

}  // namespace
}  // namespace n4mcl::benchmark
