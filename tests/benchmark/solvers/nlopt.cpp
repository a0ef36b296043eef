#include <nlopt.h>

#include "solvers/solvers.hpp"

namespace n4mcl::benchmark {
namespace {

// Tight enough for the accuracy that "solved" asks for, and no tighter than the noise.
constexpr double constraint_tolerance = 1e-7;
constexpr double relative_tolerance = 1e-10;
constexpr double cobyla_tolerance =
    1e-7;  // Of its trust region. A test on f would stop it at any short step.
constexpr double absolute_tolerance = 1e-12;
constexpr int evaluation_limit = 5000;
// Each of COBYLA's is one value, where one of SLSQP's may be a whole gradient.
constexpr int cobyla_evaluation_limit = 50000;

// Consecutive functions, from `first` on.
struct Block {
  Meter* meter;
  int first;
};

void evaluate_block(unsigned count, double* values, unsigned /*n*/, const double* x, double* gradients,
                    void* data) {
  const auto [meter, first] = *static_cast<Block*>(data);
  std::copy_n(meter->values(x).begin() + first, count, values);
  if (gradients != nullptr) meter->write_gradients(x, first, static_cast<int>(count), gradients);
}

double evaluate_objective(unsigned n, const double* x, double* gradient, void* data) {
  double value = 0;
  evaluate_block(1, &value, n, x, gradient, data);
  return value;
}

Answer solve_with_nlopt(nlopt_algorithm algorithm, Meter& meter, double seconds_allowed) {
  const Problem& problem = meter.problem();
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> owner(
      nlopt_create(algorithm, problem.variables()), nlopt_destroy);
  nlopt_opt solver = owner.get();
  Block objective{&meter, 0}, inequalities{&meter, 1}, equalities{&meter, 1 + problem.inequalities};
  const Vector tolerances(problem.constraints(), std::max(constraint_tolerance, problem.noise));
  nlopt_set_lower_bounds(solver, problem.lower.data());
  nlopt_set_upper_bounds(solver, problem.upper.data());
  nlopt_set_min_objective(solver, evaluate_objective, &objective);
  nlopt_add_inequality_mconstraint(solver, problem.inequalities, evaluate_block, &inequalities,
                                   tolerances.data());
  const nlopt_result added = nlopt_add_equality_mconstraint(solver, problem.equalities, evaluate_block,
                                                            &equalities, tolerances.data());
  if (algorithm == NLOPT_LD_SLSQP) {
    nlopt_set_ftol_rel(solver, std::max(relative_tolerance, problem.noise));
    nlopt_set_ftol_abs(solver, absolute_tolerance);
    nlopt_set_xtol_rel(solver, relative_tolerance);
    nlopt_set_maxeval(solver, evaluation_limit);
  } else {
    nlopt_set_xtol_rel(solver, std::max(cobyla_tolerance, problem.noise));
    nlopt_set_maxeval(solver, cobyla_evaluation_limit);
  }
  nlopt_set_maxtime(solver, seconds_allowed);

  Vector x = problem.start_within_bounds();
  double value = 0;
  // NLopt may refuse the equalities, and would then solve the problem without them.
  const nlopt_result status = added < 0 ? added : nlopt_optimize(solver, x.data(), &value);
  const bool has_converged = status >= NLOPT_SUCCESS && status <= NLOPT_XTOL_REACHED;
  return {std::move(x), {}, status, has_converged ? Claim::minimum : Claim::none};
}

}  // namespace

Answer solve_with_slsqp(Meter& meter, double seconds_allowed) {
  return solve_with_nlopt(NLOPT_LD_SLSQP, meter, seconds_allowed);
}

Answer solve_with_cobyla(Meter& meter, double seconds_allowed) {
  return solve_with_nlopt(NLOPT_LN_COBYLA, meter, seconds_allowed);
}

}  // namespace n4mcl::benchmark
