#include "thesis/catalogue.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

extern "C" {
void thdata_(const int* number, int* n, int* mi, int* me, double* x, double* binf, double* bsup, int* nature);
void thmins_(const int* number, int* count, double* values);
std::remove_pointer_t<n4mcl::thesis::Simulator> thsim_;
}

namespace n4mcl::thesis {
namespace {

// As in catalogue.inc.
constexpr int problem_count = 24;
constexpr int first_annex_count = 15;
constexpr int most_variables = 16;
constexpr int most_constraints = 19;
constexpr int most_minima = 4;
constexpr double no_bound = 1e20;

// THSIM reads the problem's number from IZS; this leaves the caller's IZS to the caller.
template <int Number>
void simulate(int* indic, const int* n, const int* m, const int* need, const double* x, double* f, double* c,
              double* g, double* a, int* /*izs*/, float* rzs, double* dzs) {
  int number = Number;
  thsim_(indic, n, m, need, x, f, c, g, a, &number, rzs, dzs);
}

std::string name_of(int number) {
  const bool first = number <= first_annex_count;
  const int place = first ? number : number - first_annex_count;
  return std::string(first ? "a1_" : "a2_") + (place < 10 ? "0" : "") + std::to_string(place);
}

std::vector<double> bounds_from(const std::array<double, most_variables>& fortran, int count) {
  std::vector<double> bounds(fortran.begin(), fortran.begin() + count);
  for (double& bound : bounds) {
    if (std::abs(bound) >= no_bound) bound *= std::numeric_limits<double>::infinity();
  }
  return bounds;
}

Problem describe(int number, Simulator simulator) {
  Problem problem;
  problem.name = name_of(number);
  problem.simulator = simulator;

  std::array<double, most_variables> start{}, lower{}, upper{};
  std::array<int, 1 + most_constraints> nature{};
  thdata_(&number, &problem.variables, &problem.inequalities, &problem.equalities, start.data(), lower.data(),
          upper.data(), nature.data());
  problem.start.assign(start.begin(), start.begin() + problem.variables);
  problem.lower = bounds_from(lower, problem.variables);
  problem.upper = bounds_from(upper, problem.variables);
  problem.nature.assign(nature.begin(), nature.begin() + 1 + problem.constraints());

  std::array<double, most_minima> minima{};
  int count = 0;
  thmins_(&number, &count, minima.data());
  problem.optimum = minima[0];
  problem.other_minima.assign(minima.begin() + 1, minima.begin() + count);
  return problem;
}

template <int... Index>
std::vector<Problem> describe_all(std::integer_sequence<int, Index...> /*indices*/) {
  return {describe(Index + 1, simulate<Index + 1>)...};
}

}  // namespace

std::vector<Problem> problems() { return describe_all(std::make_integer_sequence<int, problem_count>()); }

}  // namespace n4mcl::thesis
