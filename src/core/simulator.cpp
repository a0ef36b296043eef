#include "core/simulator.hpp"

#include <bit>
#include <cstdint>
#include <numeric>

namespace n4mcl::core {
namespace {

// Gradients are mostly zero at size, so they are skipped a cache line at a time.
constexpr int line_length = 8;

bool is_zero_line(const double* entries) {
  std::uint64_t bits = 0;
  for (int k = 0; k < line_length; ++k) bits |= std::bit_cast<std::uint64_t>(entries[k]);
  return bits << 1U == 0;  // Either sign.
}

bool fits_single(double number) {
  constexpr int spare_bits = std::numeric_limits<double>::digits - std::numeric_limits<float>::digits;
  return std::countr_zero(std::bit_cast<std::uint64_t>(number)) >= spare_bits;
}

}  // namespace

Simulator::Simulator(const Problem& problem, const Settings& settings, Counts& counts)
    : problem_(problem),
      settings_(settings),
      counts_(counts),
      exchange_(problem),
      wanted_(problem.functions()),
      last_point_(problem.variables),
      computed_(problem.functions()),
      first_magnitudes_(problem.functions()),
      deadline_(settings.time_limit),
      sorted_entries_(problem.pattern.variables.size()) {
  const Pattern& pattern = problem.pattern;
  std::iota(sorted_entries_.begin(), sorted_entries_.end(), 0);
  for (int function = 0; pattern.is_given() && function < problem.functions(); ++function) {
    std::sort(sorted_entries_.begin() + pattern.starts[function],
              sorted_entries_.begin() + pattern.starts[function + 1], [&pattern](int first, int second) {
                return pattern.variables[first] < pattern.variables[second];
              });
  }
}

Task<bool> Simulator::evaluate(Sample& sample, FunctionRange functions) {
  if (!enter_bounds(sample)) co_return false;
  if (functions.first == objective && guards_objective()) {
    if (want_unknown(sample, first_request(functions))) {
      co_await ask(Query::values, sample);
      if (!read_values(sample)) co_return false;
    }
    if (!problem_.holds_inequalities(sample.values)) co_return functions.last != objective;
  }
  if (!want_unknown(sample, functions)) co_return true;
  co_await ask(Query::values, sample);
  co_return read_values(sample);
}

FunctionRange Simulator::first_request(FunctionRange functions) const {
  if (functions.first != objective || !guards_objective()) return functions;
  return {1, std::max(functions.last, problem_.inequalities)};
}

Simulator::Reply Simulator::ask_gradients(const Sample& sample) {
  bool has_values = std::ranges::equal(last_point_, sample.x);
  for (int function = 0; has_values && function < problem_.functions(); ++function) {
    has_values = wanted_[function] == 0 || computed_[function] != 0;
  }
  return ask(has_values ? Query::gradients : Query::both, sample);
}

bool Simulator::read_gradient(int function, Gradients& gradients) {
  if (is_refused()) return false;
  if (!(problem_.pattern.is_given() ? read_listed_entries(function, gradients)
                                    : read_every_entry(function, gradients)))
    return false;
  gradients.end_row();
  computed_[function] = 1;
  return true;
}

bool Simulator::read_listed_entries(int function, Gradients& gradients) {
  const Pattern& pattern = problem_.pattern;
  for (int k = pattern.starts[function]; k < pattern.starts[function + 1]; ++k) {
    const int variable = pattern.variables[sorted_entries_[k]];
    const double entry = exchange_.gradients.entries()[sorted_entries_[k]];
    if (!is_usable(entry)) return fail(entry, {function, variable});
    if (entry != 0) gradients.push(variable, entry);
  }
  return true;
}

bool Simulator::read_every_entry(int function, Gradients& gradients) {
  const double* const entries = exchange_.gradients.column(function).data();
  for (int begin = 0; begin < problem_.variables; begin += line_length) {
    const int end = std::min(begin + line_length, problem_.variables);
    if (end - begin == line_length && is_zero_line(entries + begin)) continue;
    for (int variable = begin; variable < end; ++variable) {
      if (entries[variable] == 0) continue;
      if (!is_usable(entries[variable])) return fail(entries[variable], {function, variable});
      gradients.push(variable, entries[variable]);
    }
  }
  return true;
}

Simulator::Reply Simulator::show(const Sample& sample) {
  wanted_.assign(wanted_.size(), 0);
  fill_exchange(Query::iterate, sample);
  if (!sample.has_objective()) exchange_.values[objective] = not_a_number;
  return {{}, this};
}

Simulator::Reply Simulator::halt(Status status) {
  interruption_ = status;
  return {{}, this};
}

void Simulator::resume() {
  if (interruption_) return;
  if (exchange_.answer == 0) {
    interruption_ = Status::stopped;
  } else {
    waiting_.resume();
  }
}

Simulator::Reply Simulator::ask(Query query, const Sample& sample) {
  if (counts_.simulations >= settings_.simulation_limit) return halt(Status::simulation_limit);
  if (deadline_.has_passed()) return halt(Status::time_limit);
  count(query, 1);
  fill_exchange(query, sample);
  return {{}, this};
}

void Simulator::withdraw(Status status) {
  count(exchange_.query, -1);
  interruption_ = status;
}

void Simulator::count(Query query, int calls) {
  counts_.simulations += calls;
  if (includes_values(query)) counts_.value_calls += calls;
  if (includes_gradients(query)) counts_.gradient_calls += calls;
}

void Simulator::fill_exchange(Query query, const Sample& sample) {
  bool has_moved = false;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    has_moved |= last_point_[variable] != sample.x[variable];
    exchange_.x[variable] = last_point_[variable] = sample.x[variable];
  }
  if (has_moved) computed_.assign(computed_.size(), 0);
  exchange_.query = query;
  exchange_.answer = static_cast<int>(query);
  for (int function = 0; function < problem_.functions(); ++function) {
    exchange_.need[function] = wanted_[function];
    exchange_.values[function] = sample.known[function] != 0 ? sample.values[function] : poison;
    if (wanted_[function] != 0 && includes_gradients(query))
      linalg::fill(exchange_.gradient(function), poison);
  }
}

bool Simulator::enter_bounds(Sample& sample) const {
  bool is_finite = true;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    sample.x[variable] = std::clamp(sample.x[variable], problem_.lower[variable], problem_.upper[variable]);
    is_finite &= std::isfinite(sample.x[variable]);
  }
  return is_finite;
}

bool Simulator::want_unknown(const Sample& sample, FunctionRange functions) {
  return want([&](int function) {
    return function >= functions.first && function <= functions.last && sample.known[function] == 0;
  });
}

bool Simulator::read_values(Sample& sample) {
  if (is_refused()) return false;
  for (int function = 0; function < problem_.functions(); ++function) {
    if (wanted_[function] == 0) continue;
    if (!is_usable(exchange_.values[function])) return fail(exchange_.values[function], {function});
    sample.values[function] = exchange_.values[function];
    sample.known[function] = computed_[function] = 1;
    if (first_magnitudes_[function] == 0) first_magnitudes_[function] = std::abs(sample.values[function]);
    is_single_ = is_single_ && fits_single(sample.values[function]);
  }
  if (has_seen_interior_) return true;
  has_seen_interior_ = true;
  for (int function = 1; has_seen_interior_ && function <= problem_.inequalities; ++function) {
    has_seen_interior_ = sample.known[function] != 0 && sample.values[function] < 0;
  }
  return true;
}

bool Simulator::is_refused() {
  if (exchange_.answer > 0) return false;
  findings_.note({Failure::Cause::refusal, {}, exchange_.answer});
  computed_.assign(computed_.size(), 0);
  return true;
}

// Notes what was wrong with an output, and returns false.
bool Simulator::fail(double number, Output output) {
  findings_.note({number == poison ? Failure::Cause::unwritten : Failure::Cause::not_finite, output});
  return false;
}

}  // namespace n4mcl::core
