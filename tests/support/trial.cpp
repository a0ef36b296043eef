#include "support/trial.hpp"

#include <bit>
#include <cstdint>

#include "linalg/vectors.hpp"

namespace n4mcl::testing {
namespace {

using core::Query;
using core::Status;

// Independent of the library's own tolerances, and looser than their defaults.
constexpr double feasibility_tolerance = 1e-6;
constexpr double residual_tolerance = 1e-3;
constexpr double gap_tolerance = 1e-5;
// Under noise: a violation of so many times it, a residual of so many times its root, and a gap of the
// square.
constexpr double noise_levels = 30;

std::uint64_t hash(const Vector& x) {
  std::uint64_t state = 0;
  for (const double entry : x) {
    state = (state ^ std::bit_cast<std::uint64_t>(entry)) * 0x9e3779b97f4a7c15;
    state ^= state >> 29;
  }
  return state >> 8;
}

void expect_within_bounds(const core::Problem& problem, const Vector& x) {
  const auto is_bound = [](double bound) { return std::abs(bound) < 1e20; };
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double lower = problem.lower[variable];
    const double upper = problem.upper[variable];
    EXPECT_TRUE(std::isfinite(x[variable]) && (!is_bound(lower) || x[variable] >= lower) &&
                (!is_bound(upper) || x[variable] <= upper))
        << "variable " << variable << " is " << x[variable];
  }
}

bool holds_inequalities(const Model& model, const Vector& values) {
  const auto first = values.begin() + 1;
  return std::all_of(first, first + model.problem.inequalities, [](double value) { return value <= 0; });
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, Method method) {
  return stream << (method == Method::curved ? "curved" : "linearised");
}

core::Settings settings_for(Method method) {
  return {.objective_weight = method == Method::linearised ? 1e-3 : 0,
          .iteration_limit = 3000,
          .simulation_limit = 1'000'000,
          .free_call_period = 1};
}

Tamper undefined_points(Undefined kind, int period, const Vector& start) {
  return [=](core::Exchange& exchange, int /*call*/) {
    if (exchange.query == Query::iterate || exchange.x == start || hash(exchange.x) % period != 0) return;
    if (kind == Undefined::refusal) exchange.answer = -1;
    if (kind == Undefined::nan) linalg::fill(exchange.values, std::nan(""));
    if (kind == Undefined::infinity) linalg::fill(exchange.values, -linalg::infinity);
  };
}

Tamper scaled_entry(int function, int variable, double factor) {
  return [=](core::Exchange& exchange, int /*call*/) {
    if (includes_gradients(exchange.query)) exchange.gradients(variable, function) *= factor;
  };
}

void round_to_single(core::Exchange& exchange, int /*call*/) {
  for (double& value : exchange.values) value = static_cast<float>(value);
}

void expect_lawful(const Model& model, const core::Settings& settings, const core::Exchange& exchange) {
  expect_within_bounds(model.problem, exchange.x);
  EXPECT_TRUE(settings.differences == core::Differences::none || !model.problem.has_gradient.empty() ||
              !includes_gradients(exchange.query));
  if (settings.guard_objective && exchange.need[core::objective] != 0) {
    EXPECT_TRUE(holds_inequalities(model, model.values(exchange.x))) << "the guard let the objective through";
  }
}

void simulate(const Model& model, core::Exchange& exchange) {
  const Vector values = model.values(exchange.x);
  const linalg::Matrix gradients =
      includes_gradients(exchange.query) ? model.gradients(exchange.x) : linalg::Matrix();
  for (int function = 0; function < model.problem.functions(); ++function) {
    if (exchange.need[function] == 0) continue;
    if (includes_values(exchange.query)) exchange.values[function] = values[function];
    if (!includes_gradients(exchange.query)) continue;
    const core::Span entries = exchange.gradient(function);
    for (int k = 0; k < linalg::length(entries); ++k)
      entries[k] = gradients(exchange.pattern->is_given() ? exchange.pattern->row(function)[k] : k, function);
  }
}

Trial::Trial(Model model, const core::Settings& settings, Tamper tamper)
    : model_(std::move(model)),
      settings_(settings),
      tamper_(std::move(tamper)),
      run_(model_.problem, settings, [this](std::string_view line) { outcome_.log.emplace_back(line); }) {}

void Trial::answer() {
  core::Exchange& exchange = run_.exchange();
  outcome_.points.push_back(exchange.x);
  expect_lawful(model_, settings_, exchange);
  if (exchange.query == Query::iterate) {
    check_iterate(exchange);
  } else {
    check_request(exchange);
    simulate(model_, exchange);
  }
  if (tamper_) tamper_(exchange, linalg::length(outcome_.points));
}

void Trial::check_request(const core::Exchange& exchange) {
  EXPECT_LE(++simulations_, settings_.simulation_limit);
  EXPECT_TRUE(exchange.query != Query::gradients || exchange.x == last_valued_) << "gradients without values";
  if (includes_values(exchange.query)) last_valued_ = exchange.x;
}

void Trial::check_iterate(const core::Exchange& exchange) {
  const Vector values = model_.values(exchange.x);
  const bool holds = holds_inequalities(model_, values);
  for (int function = settings_.guard_objective && !holds ? 1 : 0; function < linalg::length(values);
       ++function) {
    EXPECT_EQ(exchange.values[function], values[function]) << "function " << function << " at a free call";
  }
  if (!feasible_values_.empty()) {
    EXPECT_TRUE(holds) << "an iterate left the inequalities";
    EXPECT_TRUE(model_.problem.equalities > 0 || values[0] <= feasible_values_[0]) << "the objective rose";
  }
  if (holds && model_.has_interior) feasible_values_ = values;
}

Outcome Trial::conclude() {
  static_cast<core::Result&>(outcome_) = run_.result();
  EXPECT_EQ(outcome_.counts.simulations, simulations_);
  EXPECT_LE(outcome_.counts.iterations, std::max(settings_.iteration_limit, 0));
  EXPECT_FALSE(outcome_.message.empty());
  EXPECT_TRUE(settings_.verbosity > 0 || outcome_.log.empty()) << "output that was not asked for";
  for (const std::string& line : outcome_.log) {
    EXPECT_TRUE(line.size() < 80 || settings_.verbosity > 3) << line;
  }
  if (!outcome_.x.empty()) check_point();
  if (outcome_.status == Status::converged && model_.has_gradients) check_first_order_conditions();
  return outcome_;
}

void Trial::check_point() const {
  const core::Problem& problem = run_.problem();
  expect_within_bounds(problem, outcome_.x);
  EXPECT_TRUE(linalg::all_finite(outcome_.multipliers));
  const Vector values = model_.values(outcome_.x);
  const bool may_be_unknown = outcome_.counts.iterations == 0 && outcome_.status != Status::converged;
  double violation = 0;
  for (int function = 0; function < problem.functions(); ++function) {
    const bool is_withheld =
        function == 0 && settings_.guard_objective && !holds_inequalities(model_, values);
    const bool is_excused = std::isnan(outcome_.values[function]) && (may_be_unknown || is_withheld);
    EXPECT_TRUE(is_excused || outcome_.values[function] == values[function])
        << "value of function " << function;
    if (problem.is_inequality(function)) violation = std::max(violation, values[function]);
    if (problem.is_equality(function)) violation = std::max(violation, std::abs(values[function]));
  }
  EXPECT_TRUE(outcome_.violation == violation || (may_be_unknown && std::isnan(outcome_.violation)));
  if (outcome_.feasible) {
    EXPECT_LE(violation,
              std::max({feasibility_tolerance, settings_.equality_tolerance, noise_levels * model_.noise}));
    EXPECT_TRUE(holds_inequalities(model_, values) || !model_.has_interior);
  } else {
    EXPECT_TRUE(violation > 0 || std::isnan(outcome_.violation)) << "a feasible point was called infeasible";
  }
  if (!feasible_values_.empty()) {
    EXPECT_TRUE(holds_inequalities(model_, values)) << "the result left the inequalities";
    EXPECT_TRUE(problem.equalities > 0 || values[0] <= feasible_values_[0]) << "a better iterate was lost";
  }
}

void Trial::check_first_order_conditions() const {
  const core::Problem& problem = run_.problem();
  const linalg::Matrix gradients = model_.gradients(outcome_.x);
  Vector residual(outcome_.multipliers.begin(), outcome_.multipliers.begin() + problem.variables);
  linalg::add_multiple(1, gradients.column(0), residual);
  double gap = 0;
  for (int function = 1; function < problem.functions(); ++function) {
    const double multiplier = outcome_.multipliers[problem.multiplier_index(function)];
    linalg::add_multiple(multiplier, gradients.column(function), residual);
    if (problem.is_equality(function)) continue;
    EXPECT_GE(multiplier, 0);
    gap += std::abs(multiplier * outcome_.values[function]);
  }
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double multiplier = outcome_.multipliers[variable];
    if (multiplier != 0)
      gap += multiplier * ((multiplier > 0 ? problem.upper : problem.lower)[variable] - outcome_.x[variable]);
    if (problem.is_fixed(variable) && settings_.differences != core::Differences::none)
      residual[variable] = 0;
  }
  EXPECT_TRUE(outcome_.feasible);
  // A gradient of a few square roots of the rounding in f moves f by less than that rounding.
  const double invisible = 4 * std::sqrt(linalg::machine_epsilon) * std::abs(outcome_.values[0]);
  const double slope = std::max(1.0, linalg::largest_magnitude(gradients.column(0)));
  const double hidden = noise_levels * std::sqrt(model_.noise);
  EXPECT_LE(model_.unit * linalg::largest_magnitude(residual),
            std::max({residual_tolerance, 10 * settings_.tolerance, hidden}) * slope + invisible);
  EXPECT_LE(gap, std::max({gap_tolerance, settings_.tolerance, hidden * hidden}) *
                     std::max(1.0, std::abs(outcome_.values[0])));
}

Outcome solve(const Model& model, const core::Settings& settings, const Tamper& tamper) {
  Trial trial(model, settings, tamper);
  while (trial.advance()) trial.answer();
  return trial.conclude();
}

Outcome solve_without_writing(const Model& model, const core::Settings& settings, core::Output output,
                              int first_call) {
  Trial trial(model, settings);
  for (int call = 1; trial.advance(); ++call) {
    core::Exchange& exchange = trial.exchange();
    double& entry = output.variable < 0 ? exchange.values[output.function]
                                        : exchange.gradients(output.variable, output.function);
    const double as_found = entry;
    trial.answer();
    if (call >= first_call) entry = as_found;
  }
  return trial.conclude();
}

::testing::AssertionResult ends_as(const Outcome& outcome, Status status, std::string_view words) {
  if (outcome.status == status && outcome.message.find(words) != std::string::npos)
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "MODE " << outcome.mode() << " after " << outcome.counts.iterations
                                       << " iterations: " << outcome.message;
}

::testing::AssertionResult logs(const Outcome& outcome, std::string_view words) {
  for (const std::string& line : outcome.log) {
    if (line.find(words) != std::string::npos) return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "no line has " << words;
}

}  // namespace n4mcl::testing
