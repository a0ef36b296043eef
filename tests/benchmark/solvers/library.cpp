#include <array>
#include <cstdio>

#include "entries.hpp"
#include "slots.hpp"
#include "solvers/solvers.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr int iteration_limit = 3000;
constexpr int simulation_limit = 1000000;
constexpr int silent_with_free_calls = -1;
constexpr int standard_output = 6;
constexpr double default_tolerance = 0;

enum Request { free_call = 1, values_only = 2, gradients_only = 3 };
enum Mode { converged = 1, infeasible = 3, unbounded = 7 };

// A small problem goes through the thesis's entries. So does one without gradients, as the peers' differences
// move one variable at a time.
bool states_pattern(const Problem& problem) {
  constexpr int most_small_variables = 100;
  return problem.has_gradients && problem.variables() > most_small_variables;
}

// Travels to the simulator as IZS.
struct Context {
  Meter& meter;
  std::vector<Vector>* iterates;
};

// Fills in only what is asked for, as the strictest simulator would.
void simulate(int* indic, const int* n, const int* m, const int* need, const double* x, double* f, double* c,
              double* g, double* a, int* izs, float* /*rzs*/, double* /*dzs*/) {
  auto& [meter, iterates] = *reinterpret_cast<Context*>(izs);
  if (*indic == free_call) {
    meter.observe_iterate(x);
    if (iterates != nullptr) iterates->emplace_back(x, x + *n);
    return;
  }
  if (*indic != gradients_only) {
    const ConstSpan values = meter.values(x);
    if (need[0] != 0) *f = values[0];
    for (int i = 1; i <= *m; ++i) {
      if (need[i] != 0) c[i - 1] = values[i];
    }
  }
  if (*indic != values_only) {
    meter.write_gradients(x, 0, 1, g, need);
    states_pattern(meter.problem()) ? meter.write_jacobian(x, a, need)
                                    : meter.write_gradients(x, 1, *m, a, need);
  }
}

Claim claim_of(int mode) {
  if (mode == converged) return Claim::minimum;
  if (mode == infeasible) return Claim::infeasible;
  return mode == unbounded ? Claim::unbounded : Claim::none;
}

}  // namespace

Answer solve_with_library(Meter& meter, double objective_weight, std::vector<Vector>* iterates) {
  const Problem& problem = meter.problem();
  const int n = problem.variables(), m = problem.constraints();
  Vector x = problem.start, dual = problem.multipliers, c(m + 1);
  dual.resize(n + m);
  const std::vector<int> nature(1 + m, 0);  // The peers cannot be told what is linear, so neither are we.
  std::vector<int> iz(fortran::work_size + problem.journal.size() + problem.earlier_journal.size());
  const auto niz = static_cast<int>(iz.size());
  if (!problem.journal.empty()) std::remove(problem.journal.c_str());  // A quick run is repeated.
  n4mclj_(problem.journal.data(), "", problem.earlier_journal.data(), iz.data(), &niz, problem.journal.size(),
          0, problem.earlier_journal.size());
  std::array<double, fortran::work_size> dz{};
  iz[fortran::iz_warm_start - 1] = problem.multipliers.empty() ? 0 : 1;
  iz[fortran::iz_differences - 1] = problem.has_gradients ? 0 : 1;
  int mode = fortran::use_settings, niter = iteration_limit, nsim = simulation_limit;
  double f = 0;
  Context context{meter, iterates};
  int* izs = reinterpret_cast<int*>(&context);

  if (states_pattern(problem)) {
    const Pattern& pattern = problem.functions->pattern();
    std::vector<int> starts(pattern.first.begin() + 1, pattern.first.end());
    std::vector<int> variables(pattern.variable.begin() + pattern.first[1], pattern.variable.end());
    for (int& start : starts) start += 1 - pattern.first[1];
    for (int& variable : variables) ++variable;
    n4mcls_(simulate, &n, &problem.inequalities, &problem.equalities, starts.data(), variables.data(),
            x.data(), &f, c.data(), dual.data(), &objective_weight, &default_tolerance, &default_tolerance,
            &silent_with_free_calls, &standard_output, &mode, &niter, &nsim, problem.lower.data(),
            problem.upper.data(), nature.data(), iz.data(), &niz, dz.data(), &fortran::work_size, izs,
            nullptr, nullptr);
  } else if (problem.equalities == 0) {
    n4mcl0_(simulate, &n, &m, x.data(), &f, c.data(), dual.data(), &objective_weight, &default_tolerance,
            &silent_with_free_calls, &standard_output, &mode, &niter, &nsim, problem.lower.data(),
            problem.upper.data(), nature.data(), iz.data(), &niz, dz.data(), &fortran::work_size, izs,
            nullptr, nullptr);
  } else {
    n4mcl1_(simulate, &n, &problem.inequalities, &problem.equalities, x.data(), &f, c.data(), dual.data(),
            &objective_weight, &default_tolerance, &default_tolerance, &silent_with_free_calls,
            &standard_output, &mode, &niter, &nsim, problem.lower.data(), problem.upper.data(), nature.data(),
            iz.data(), &niz, dz.data(), &fortran::work_size, izs, nullptr, nullptr);
  }
  return {std::move(x), std::move(dual), mode, claim_of(mode)};
}

}  // namespace n4mcl::benchmark
