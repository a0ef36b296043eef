#include <IpStdCInterface.h>

#include "solvers/solvers.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr int iteration_limit = 1000;
constexpr double no_bound = 1e20;
// Ipopt widens every bound and inequality by this. Its default can move f by more than "solved" allows.
constexpr double bound_relaxation = 1e-10;

Meter& meter_in(void* data) { return *static_cast<Meter*>(data); }

Bool objective(int /*n*/, double* x, Bool /*is_new*/, double* value, void* data) {
  *value = meter_in(data).values(x).front();
  return TRUE;
}

Bool constraints(int /*n*/, double* x, Bool /*is_new*/, int m, double* values, void* data) {
  std::copy_n(meter_in(data).values(x).begin() + 1, m, values);
  return TRUE;
}

Bool gradient(int /*n*/, double* x, Bool /*is_new*/, double* entries, void* data) {
  meter_in(data).write_gradients(x, 0, 1, entries);
  return TRUE;
}

// Without `entries`, Ipopt is asking for the pattern.
Bool jacobian(int /*n*/, double* x, Bool /*is_new*/, int m, int count, int* rows, int* columns,
              double* entries, void* data) {
  const Pattern& pattern = meter_in(data).problem().functions->pattern();
  const int first = pattern.first[1];
  if (entries != nullptr) {
    std::copy_n(meter_in(data).derivatives(x).begin() + first, count, entries);
    return TRUE;
  }
  std::copy_n(pattern.variable.begin() + first, count, columns);
  for (int i = 0; i < m; ++i) rows = std::fill_n(rows, pattern.first[i + 2] - pattern.first[i + 1], i);
  return TRUE;
}

// The C interface wants this function even when it approximates the Hessian.
template <typename... Arguments>
Bool no_hessian(Arguments... /*unused*/) {
  return FALSE;
}

void set_options(IpoptProblem solver) {
  const auto text = [](const char* literal) { return const_cast<char*>(literal); };
  AddIpoptStrOption(solver, text("hessian_approximation"), text("limited-memory"));
  AddIpoptStrOption(solver, text("sb"), text("yes"));  // No banner.
  AddIpoptIntOption(solver, text("print_level"), 0);
  AddIpoptIntOption(solver, text("max_iter"), iteration_limit);
  AddIpoptNumOption(solver, text("bound_relax_factor"), bound_relaxation);
}

Claim claim_of(ApplicationReturnStatus status) {
  if (status == Solve_Succeeded || status == Solved_To_Acceptable_Level) return Claim::minimum;
  if (status == Infeasible_Problem_Detected) return Claim::infeasible;
  return status == Diverging_Iterates ? Claim::unbounded : Claim::none;
}

}  // namespace

Answer solve_with_ipopt(Meter& meter) {
  const Problem& problem = meter.problem();
  const Pattern& pattern = problem.functions->pattern();
  const int m = problem.constraints();
  Vector x = problem.start_within_bounds(), lower = problem.lower, upper = problem.upper;
  Vector least(m, 0), most(m, 0);
  std::fill_n(least.begin(), problem.inequalities, -no_bound);

  IpoptProblem solver =
      CreateIpoptProblem(problem.variables(), lower.data(), upper.data(), m, m > 0 ? least.data() : nullptr,
                         m > 0 ? most.data() : nullptr, pattern.entries() - pattern.first[1], /*nele_hess=*/0,
                         /*index_style=*/0, objective, constraints, gradient, jacobian, no_hessian);
  if (solver == nullptr) return {std::move(x), {}, Invalid_Problem_Definition, Claim::none};
  set_options(solver);
  const auto status = IpoptSolve(solver, x.data(), nullptr, nullptr, nullptr, nullptr, nullptr, &meter);
  FreeIpoptProblem(solver);
  return {std::move(x), {}, status, claim_of(status)};
}

}  // namespace n4mcl::benchmark
