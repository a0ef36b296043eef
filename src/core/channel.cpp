#include "core/channel.hpp"

namespace n4mcl::core {
namespace {

// Written over each output before a call, to show an entry that the simulator left alone. It is finite, where
// a NaN would trip the floating-point traps of a caller who compares it, and no simulator computes these
// digits.
constexpr double poison = 0x1.5ca1ab1ec0dedp-200;

bool is_usable(double output) { return std::isfinite(output) && output != poison; }

}  // namespace

Channel::Channel(const Problem& problem, const Settings& settings, Counts& counts)
    : problem_(problem),
      settings_(settings),
      counts_(counts),
      exchange_(problem),
      wanted_(problem.functions()),
      linear_(problem.linear),
      last_(problem) {
  if (settings.time_limit > 0) began_ = std::chrono::steady_clock::now();
}

Task<bool> Channel::evaluate(Sample& sample) {
  if (!enter_bounds(sample)) co_return false;
  if (want_unknown(sample, settings_.guard_objective ? 1 : objective, problem_.constraints())) {
    co_await ask(Query::values, sample);
    if (!read_values(sample)) co_return false;
  }
  if (guard_allows(sample) && want_unknown(sample, objective, objective)) {
    co_await ask(Query::values, sample);
    co_return read_values(sample);
  }
  co_return true;
}

Task<bool> Channel::evaluate(Sample& sample, int function) {
  if (!enter_bounds(sample)) co_return false;
  if (function == objective && settings_.guard_objective) {
    if (want_unknown(sample, 1, problem_.inequalities)) {
      co_await ask(Query::values, sample);
      if (!read_values(sample)) co_return false;
    }
    if (!guard_allows(sample)) co_return false;
  }
  if (!want_unknown(sample, function, function)) co_return true;
  co_await ask(Query::values, sample);
  co_return read_values(sample);
}

Task<bool> Channel::differentiate(Sample& sample, Gradients& gradients) {
  const bool has_linear_gradients = linear_gradients_.rows() > 0;
  bool any = false;
  for (int function = 0; function < problem_.functions(); ++function) {
    const bool is_kept = has_linear_gradients && is_linear(function);
    wanted_[function] = static_cast<char>(sample.known[function] != 0 && !is_kept);
    any = any || wanted_[function] != 0;
  }
  if (any) co_await ask(gradient_query(sample), sample);

  gradients.clear();
  for (int function = 0; function < problem_.functions(); ++function) {
    if (wanted_[function] != 0) {
      if (!read_gradient(function)) co_return false;
      gradients.append_nonzeros(exchange_.gradients.column(function));
    } else if (sample.known[function] != 0) {
      gradients.append(linear_gradients_[function]);
    } else {
      gradients.end_row();
    }
  }
  if (!has_linear_gradients && sample.has_objective() && std::count(linear_.begin(), linear_.end(), 1) > 0) {
    linear_gradients_ = gradients;
  }
  co_return true;
}

Task<bool> Channel::differentiate(Sample& sample, int function, Span gradient) {
  if (is_linear(function) && linear_gradients_.rows() > 0) {
    linear_gradients_[function].expand(gradient);
    co_return true;
  }
  const bool is_defined = co_await evaluate(sample, function);
  if (!is_defined) co_return false;
  std::fill(wanted_.begin(), wanted_.end(), 0);
  wanted_[function] = 1;
  co_await ask(gradient_query(sample), sample);
  if (!read_gradient(function)) co_return false;
  linalg::copy(exchange_.gradients.column(function), gradient);
  co_return true;
}

Task<> Channel::show(const Sample& sample) {
  std::fill(wanted_.begin(), wanted_.end(), 0);
  co_await ask(Query::iterate, sample);
}

void Channel::resume() {
  if (exchange_.answer == 0) {
    interruption_ = Status::stopped;
  } else {
    waiting_.resume();
  }
}

Channel::Reply Channel::ask(Query query, const Sample& sample) {
  const bool asks_values = query == Query::values || query == Query::both;
  const bool asks_gradients = query == Query::gradients || query == Query::both;
  if (query != Query::iterate) {
    if (counts_.simulations >= settings_.simulation_limit) {
      interruption_ = Status::simulation_limit;
    } else if (settings_.time_limit > 0 && std::chrono::steady_clock::now() - began_ >=
                                               std::chrono::duration<double>(settings_.time_limit)) {
      interruption_ = Status::time_limit;
    }
    if (interruption_) return {{}, this};
    ++counts_.simulations;
    counts_.value_calls += static_cast<int>(asks_values);
    counts_.gradient_calls += static_cast<int>(asks_gradients);
  }
  if (last_.x != sample.x) {
    linalg::copy(sample.x, last_.x);
    last_.forget();
  }
  exchange_.query = query;
  exchange_.answer = static_cast<int>(query);
  linalg::copy(sample.x, exchange_.x);
  for (int function = 0; function < problem_.functions(); ++function) {
    const bool is_wanted = wanted_[function] != 0;
    const bool is_given = sample.known[function] != 0 && !(is_wanted && asks_values);
    exchange_.need[function] = static_cast<int>(is_wanted);
    exchange_.values[function] = is_given ? sample.values[function] : poison;
    if (is_wanted && asks_gradients) linalg::fill(exchange_.gradients.column(function), poison);
  }
  if (query == Query::iterate && !sample.has_objective()) exchange_.values[objective] = std::nan("");
  return {{}, this};
}

bool Channel::enter_bounds(Sample& sample) const {
  for (int variable = 0; variable < problem_.variables; ++variable) {
    sample.x[variable] = std::clamp(sample.x[variable], problem_.lower[variable], problem_.upper[variable]);
  }
  return linalg::all_finite(sample.x);
}

bool Channel::want_unknown(const Sample& sample, int first, int last) {
  bool any = false;
  for (int function = 0; function < problem_.functions(); ++function) {
    wanted_[function] =
        static_cast<char>(function >= first && function <= last && sample.known[function] == 0);
    any = any || wanted_[function] != 0;
  }
  return any;
}

bool Channel::guard_allows(const Sample& sample) const {
  const auto first = sample.values.begin() + 1;
  return !settings_.guard_objective ||
         std::all_of(first, first + problem_.inequalities, [](double value) { return value <= 0; });
}

Query Channel::gradient_query(const Sample& sample) const {
  if (last_.x != sample.x) return Query::both;
  for (int function = 0; function < problem_.functions(); ++function) {
    if (wanted_[function] != 0 && last_.known[function] == 0) return Query::both;
  }
  return Query::gradients;
}

bool Channel::read_values(Sample& sample) {
  refusal_ = std::min(exchange_.answer, -1);
  if (exchange_.answer < 0) return false;
  for (int function = 0; function < problem_.functions(); ++function) {
    if (wanted_[function] == 0) continue;
    if (!is_usable(exchange_.values[function])) return false;
    sample.values[function] = exchange_.values[function];
    sample.known[function] = last_.known[function] = 1;
  }
  bool is_interior = true;
  for (int function = 1; is_interior && function <= problem_.inequalities; ++function) {
    is_interior = sample.known[function] != 0 && sample.values[function] < 0;
  }
  has_seen_interior_ = has_seen_interior_ || is_interior;
  return true;
}

bool Channel::read_gradient(int function) {
  refusal_ = std::min(exchange_.answer, -1);
  const ConstSpan gradient = exchange_.gradients.column(function);
  return exchange_.answer > 0 && std::all_of(gradient.begin(), gradient.end(), is_usable);
}

}  // namespace n4mcl::core
