#include "core/channel.hpp"

#include "core/differences/derivative_check.hpp"

namespace n4mcl::core {
namespace {

// How far linear functions are probed, relative to the variables' sizes. The derivative check looks for any
// curvature; the confirmation only for another gradient at the point itself.
constexpr double checking_distance = 0.3;
constexpr double confirming_distance = 1e-3;

constexpr FunctionRange no_functions{objective, -1};

}  // namespace

Channel::Channel(const Problem& problem, const Settings& settings, Log& log, Counts& counts)
    : problem_(problem),
      settings_(settings),
      log_(log),
      scales_(problem),
      simulator_(problem, settings, counts),
      linear_(problem, settings, simulator_.findings()),
      constants_(simulator_, scales_),
      marks_relied_on_(linear_.marks()),
      unchecked_(settings.check_derivatives ? simulator_.all_functions() : no_functions) {
  if (settings.differences != Differences::none || settings.noise > 0) suspect_noise();
}

NoiseWatch& Channel::suspect_noise() {
  if (!watch_) watch_ = std::make_unique<NoiseWatch>(simulator_, settings_, scales_, log_);
  return *watch_;
}

Task<bool> Channel::differentiate(Sample& sample, Gradients& gradients) {
  const bool is_checked = known_functions(sample).first > unchecked_.last;
  Task<bool> request = differences() != nullptr ? watch_->differentiate(sample, gradients)
                       : is_checked             ? ask_gradients(sample, gradients)
                                                : ask_and_check_gradients(sample, gradients);
  const bool is_defined = co_await request;
  if (!is_defined) co_return false;
  if (!is_checked && differences() != nullptr && problem_.pattern.is_given())
    co_await check_pattern(sample, gradients);
  if (watch_ && differences() == nullptr) co_await watch_->follow(sample, gradients);
  if (constants_.has_suspect(sample, gradients))
    co_await constants_.clear_rounding(sample, gradients, differences() != nullptr);
  co_return true;
}

Task<bool> Channel::differentiate(Sample& sample, int function, Span gradient) {
  if (linear_.is_kept(function)) {
    linear_.gradient(function).expand(gradient);
    co_return true;
  }
  const bool has_value = co_await evaluate(sample, function);
  if (!has_value) co_return false;
  if (differences() != nullptr) {
    // Leaning into the feasible set takes the gradients of the inequalities.
    const bool may_lean = function == objective && simulator_.guards_objective();
    const FunctionRange functions{function, may_lean ? problem_.inequalities : function};
    const bool is_defined = co_await differences()->estimate(sample, functions, single_gradient_);
    if (is_defined) single_gradient_[function].expand(gradient);
    co_return is_defined;
  }
  simulator_.want([function](int other) { return other == function; });
  co_await simulator_.ask_gradients(sample);
  single_gradient_.clear();
  if (!simulator_.read_gradient(function, single_gradient_)) co_return false;
  if (linear_.is_linear(function)) linear_.keep(function, sample, single_gradient_[0]);
  single_gradient_[0].expand(gradient);
  co_return true;
}

bool Channel::sharpen_gradients() {
  if (differences() == nullptr) return gradients_are_rough();
  differences()->sharpen();
  return !differences()->is_sharp();
}

bool Channel::gradients_are_rough() const {
  if (differences() == nullptr) return linear_.marks() < marks_relied_on_;
  return !differences()->is_sharp() && !watch_->resolution().has_models();
}

Task<> Channel::confirm_linear_functions(Sample& sample, Gradients& gradients) {
  if (!linear_.any()) co_return;
  bool is_probed = true;
  if (linear_.is_kept(objective) && simulator_.guards_objective()) {
    is_probed = co_await ask_gradients(sample, gradients);
  }
  if (is_probed)
    is_probed =
        co_await probe_linear_functions(simulator_, scales_, linear_, sample, gradients, confirming_distance);
  if (!is_probed) linear_.drop_marks();
}

Task<bool> Channel::evaluate(Sample& sample, FunctionRange functions) {
  return linear_.any() ? evaluate_and_watch(sample, functions) : simulator_.evaluate(sample, functions);
}

Task<bool> Channel::evaluate_and_watch(Sample& sample, FunctionRange functions) {
  const bool is_defined = co_await simulator_.evaluate(sample, functions);
  if (is_defined) linear_.watch(sample);
  co_return is_defined;
}

Task<bool> Channel::ask_gradients(const Sample& sample, Gradients& gradients) {
  marks_relied_on_ = linear_.marks();
  const auto is_wanted = [&](int function) {
    return sample.known[function] != 0 && !linear_.is_kept(function);
  };
  if (simulator_.want(is_wanted)) co_await simulator_.ask_gradients(sample);
  gradients.clear();
  for (int function = 0; function < problem_.functions(); ++function) {
    if (sample.known[function] == 0) {
      gradients.end_row();
    } else if (linear_.is_kept(function)) {
      gradients.append(linear_.gradient(function));
    } else {
      if (!simulator_.read_gradient(function, gradients)) co_return false;
      if (linear_.is_linear(function)) linear_.keep(function, sample, gradients[function]);
    }
  }
  co_return true;
}

FunctionRange Channel::take_unchecked(const Sample& sample) {
  const FunctionRange functions{known_functions(sample).first, unchecked_.last};
  unchecked_.last = functions.first - 1;
  return functions;
}

// Differences in groups would lay an omitted dependence at another variable's door.
Task<> Channel::check_pattern(const Sample& sample, const Gradients& gradients) {
  const FunctionRange functions = take_unchecked(sample);
  co_await check_every_entry(simulator_, scales_, sample, gradients, functions, &problem_.pattern);
  if (simulator_.findings().wrong_gradient) co_await simulator_.halt(Status::wrong_derivative);
}

Task<bool> Channel::ask_and_check_gradients(const Sample& sample, Gradients& gradients) {
  const Findings& findings = simulator_.findings();
  const bool is_defined = co_await ask_gradients(sample, gradients);
  if (findings.unwritten) co_await simulator_.halt(Status::wrong_derivative);
  if (!is_defined) co_return false;
  const FunctionRange functions = take_unchecked(sample);
  co_await check_every_entry(simulator_, scales_, sample, gradients, functions);
  if (!findings.wrong_gradient)
    co_await probe_linear_functions(simulator_, scales_, linear_, sample, gradients, checking_distance);
  if (findings.wrong_gradient || linear_.is_plainly_belied())
    co_await simulator_.halt(Status::wrong_derivative);
  co_return true;
}

}  // namespace n4mcl::core
