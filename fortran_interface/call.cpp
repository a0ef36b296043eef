#include "call.hpp"

#include <algorithm>
#include <climits>
#include <numeric>

#include "api/boundary.hpp"
#include "entries.hpp"
#include "journal_names.hpp"

namespace n4mcl::fortran {
namespace {

using core::format;

// The run checks the settings that are more than switches.
std::string check_settings(WorkArray<int> iz, WorkArray<double> dz, int variables) {
  constexpr const char* unknown = "is no setting; with MODE = 2 on entry, unused entries up to 32 must be 0";
  for (const int slot : {iz_guard_objective, iz_check_derivatives, iz_warm_start, iz_sign_search,
                         iz_cold_basis, iz_typical_sizes, iz_objective_pattern}) {
    if (iz(slot) != 0 && iz(slot) != 1) return format("IZ(%d) = %d must be 0 or 1", slot, iz(slot));
  }
  for (int slot = iz_earlier_length + 1; slot <= last_setting; ++slot) {
    if (iz(slot) != 0) return format("IZ(%d) = %d %s", slot, iz(slot), unknown);
  }
  for (int slot = dz_noise + 1; slot <= last_setting; ++slot) {
    if (!api::is_zero(dz(slot)))
      return format("DZ(%d) = %s %s", slot, api::text_of(dz(slot)).c_str(), unknown);
  }
  if (iz(iz_typical_sizes) == 1 && dz.size - work_size < variables) {
    return format("NDZ = %d: with IZ(%d) = 1, DZ must have %d entries, the last N for the typical sizes",
                  dz.size, iz_typical_sizes, work_size + variables);
  }
  return check_journal_names(iz);
}

void report_in_work_arrays(const core::Result& result, WorkArray<int> iz, WorkArray<double> dz) {
  std::fill(&iz(last_setting + 1), &iz(first_private_integer), 0);
  std::fill(&dz(last_setting + 1), &dz(first_private_real), 0.0);
  iz(iz_feasible) = static_cast<int>(result.feasible);
  iz(iz_pivots) = result.counts.pivots;
  iz(iz_value_calls) = result.counts.value_calls;
  iz(iz_gradient_calls) = result.counts.gradient_calls;
  iz(iz_blamed_function) = result.blamed_function;
  iz(iz_blamed_variable) = result.blamed_variable + 1;
  iz(iz_replayed) = result.counts.replayed;
  dz(dz_violation) = result.violation;
  dz(dz_residual) = result.residual;
  dz(dz_objective_noise) = result.noise.empty() ? 0 : result.noise[core::objective];
  dz(dz_remaining_gain) = result.remaining_gain;
}

}  // namespace

void Printing::configure(core::Settings& settings) const {
  settings.verbosity = std::max(imp, 0);
  settings.free_call_period = -std::clamp(imp, -INT_MAX, 0);
}

run::LogSink Printing::sink() const {
  if (imp <= 0) return {};
  return [unit = io](std::string_view line) { n4mclw_(&unit, line.data(), line.size()); };
}

std::string Call::check_work_arrays() const {
  if (!iz.is_long_enough()) return format("NIZ = %d: IZ must have at least %d entries", iz.size, work_size);
  if (!dz.is_long_enough()) return format("NDZ = %d: DZ must have at least %d entries", dz.size, work_size);
  return {};
}

std::string Call::check() const {
  if (std::string fault = run::check_sizes(n, mi, me, iptr != nullptr); !fault.empty()) return fault;
  if (std::string fault = check_work_arrays(); !fault.empty()) return fault;
  for (int function = 0; function <= mi + me; ++function) {
    if (nature[function] != 0 && nature[function] != 1) {
      return format("NATURE(%d) = %d must be 0 (general) or 1 (linear)", function, nature[function]);
    }
  }
  if (std::string fault = *mode == use_settings ? check_settings(iz, dz, n) : ""; !fault.empty())
    return fault;
  if (iptr != nullptr) return pattern_arrays().check(n);
  return is_set(iz_objective_pattern)
             ? format("IZ(%d) = 1 needs a pattern, in IPTR and JVAR", iz_objective_pattern)
             : "";
}

// The objective's row, if there is one, comes last.
api::PatternArrays Call::pattern_arrays() const {
  return {iptr, jvar, mi + me + static_cast<int>(is_set(iz_objective_pattern)), 1, "IPTR", "JVAR"};
}

core::Pattern Call::pattern() const {
  const api::PatternArrays arrays = pattern_arrays();
  core::Pattern pattern;
  pattern.end_row();
  pattern.variables.resize(n);
  std::iota(pattern.variables.begin(), pattern.variables.end(), 0);
  pattern.end_row();
  if (is_set(iz_objective_pattern)) {
    arrays.copy_row(mi + me, pattern.objective_support);
  } else {
    pattern.objective_support = pattern.variables;
  }
  for (int constraint = 0; constraint < mi + me; ++constraint) {
    arrays.copy_row(constraint, pattern.variables);
    pattern.end_row();
  }
  return pattern;
}

core::Settings Call::settings() const {
  core::Settings settings;
  settings.objective_weight = p0;
  settings.tolerance = eps;
  settings.equality_tolerance = epsh;
  settings.iteration_limit = *niter;
  settings.simulation_limit = *nsim;
  printing.configure(settings);
  if (*mode != use_settings) return settings;
  settings.guard_objective = iz(iz_guard_objective) != 0;
  settings.differences = static_cast<core::Differences>(iz(iz_differences));
  settings.check_derivatives = iz(iz_check_derivatives) != 0;
  settings.warm_start = iz(iz_warm_start) != 0;
  settings.sign_search = iz(iz_sign_search) != 0;
  settings.most_cuts = iz(iz_most_cuts);
  settings.cold_basis = iz(iz_cold_basis) != 0;
  settings.noise = dz(dz_noise);
  settings.time_limit = dz(dz_time_limit);
  settings.unbounded_below = dz(dz_unbounded_below);
  read_journal_names(iz, settings);
  return settings;
}

core::Problem Call::problem(const core::Settings& settings) const {
  core::Problem problem;
  problem.variables = n;
  problem.inequalities = mi;
  problem.equalities = me;
  problem.start.assign(x, x + n);
  problem.lower.assign(binf, binf + n);
  problem.upper.assign(bsup, bsup + n);
  problem.linear.assign(nature, nature + problem.functions());
  if (iptr != nullptr) problem.pattern = pattern();
  if (is_set(iz_typical_sizes)) problem.typical_sizes.assign(&dz(dz_first_size), &dz(dz_first_size) + n);
  if (settings.warm_start) problem.multipliers.assign(dual, dual + n + problem.constraints());
  return problem;
}

void Call::report(const core::Result& result) const {
  *mode = result.mode();
  *niter = result.counts.iterations;
  *nsim = result.counts.simulations;
  if (iz.is_long_enough() && dz.is_long_enough()) report_in_work_arrays(result, iz, dz);
  if (result.x.empty()) return;
  std::copy(result.x.begin(), result.x.end(), x);
  *f = result.values[core::objective];
  std::copy(result.values.begin() + 1, result.values.end(), c);
  std::copy(result.multipliers.begin(), result.multipliers.end(), dual);
}

}  // namespace n4mcl::fortran
