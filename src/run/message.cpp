#include "run/message.hpp"

#include "core/log.hpp"
#include "core/vocabulary.hpp"
#include "qp/solver.hpp"
#include "run/faults.hpp"

namespace n4mcl::run {
namespace {

using core::Discrepancy;
using core::Failure;
using core::Findings;
using core::format;
using core::Output;
using core::Status;
using core::Term;

constexpr int longest_list = 12;  // Items in one sentence; the rest are counted.

// "1, 2 and 5"
std::string list(const std::vector<std::string>& items) {
  const int count = linalg::length(items);
  std::string text;
  for (int k = 0; k < std::min(count, longest_list); ++k) {
    text += (k == 0 ? "" : k == count - 1 ? " and " : ", ") + items[k];
  }
  return count > longest_list ? text + format(" and %d more", count - longest_list) : text;
}

class Explanation {
 public:
  Explanation(const core::Problem& problem, const core::Settings& settings, const Findings& findings,
              core::Result& result)
      : problem_(problem),
        settings_(settings),
        findings_(findings),
        result_(result),
        words_(problem),
        x_(words_[Term::point]) {}

  std::string verdict() {
    switch (result_.status) {
      case Status::converged:
        return convergence();
      case Status::undefined_start:
        return undefined_start();
      case Status::wrong_derivative:
        return "The derivative check found an error: " + check_error() + "." + advice_on_gradients();
      case Status::infeasible:
        return conflict();
      case Status::stalled:
        return "No further progress, and optimality is not confirmed. " + point() +
               (findings_.wrong_gradient ? "" : cause_of_stall());
      case Status::unbounded:
        return format(
            "Unbounded below: the objective has fallen to %.6g. A bound or a constraint may be missing.",
            result_.values[core::objective]);
      case Status::stopped:
        return "Stopped by the simulator. " + point();
      case Status::iteration_limit:
        return limit("iteration", Term::iteration_limit, format("%d", settings_.iteration_limit));
      case Status::simulation_limit:
        return limit("simulation", Term::simulation_limit, format("%d", settings_.simulation_limit));
      case Status::time_limit:
        return limit("time", Term::time_limit, format("%g seconds", settings_.time_limit));
      case Status::journal_failed:
        return "Stopped, so that no simulation goes unrecorded. " + point();
      case Status::out_of_memory:
      case Status::bad_call:
        break;
    }
    return format("Out of memory, with %s = %d and %s = %d. ", words_[Term::variables], problem_.variables,
                  words_[Term::constraints], problem_.constraints()) +
           point();
  }

  // What the user should know of the simulator although the run went on.
  std::string remarks() {
    std::string text;
    if (result_.status == Status::undefined_start || result_.status == Status::wrong_derivative) return text;
    if (findings_.wrong_gradient) {
      blame(findings_.wrong_gradient->output);
      text += " A wrong gradient is the likely cause, unless the function has a kink at " + x_ + ": " +
              describe_gradient(problem_, *findings_.wrong_gradient) + ". " + words_[Term::with_check] +
              " checks every derivative.";
    }
    if (findings_.unwritten) {
      blame(*findings_.unwritten);
      text += " Some points counted as undefined because " +
              describe_failure(problem_, {Failure::Cause::unwritten, *findings_.unwritten}) + ".";
    }
    if (findings_.not_linear) {
      blame(findings_.not_linear->output);
      text += " Note that " + describe_mark(problem_, *findings_.not_linear) +
              ". It was treated as general from then on";
      text += findings_.belied_marks > 1 ? format(", like %d more.", findings_.belied_marks - 1) : ".";
    }
    if (findings_.check_was_impossible && settings_.check_derivatives) {
      text += " The derivative check was incomplete: there was no room for its differences.";
    }
    if (settings_.objective_weight == 0 && qp::lacks_sparse_algebra(problem_.variables))
      text += " This build lacks Eigen, and so the sparse algebra that makes a problem of this size quick.";
    return text;
  }

 private:
  // The first blame stands.
  void blame(Output output) {
    if (result_.blamed_function >= 0 || result_.blamed_variable >= 0) return;
    result_.blamed_function = output.function;
    result_.blamed_variable = output.variable;
  }

  std::string undefined_start() {
    blame(findings_.last_failure.output);
    return "The start cannot be evaluated: " + describe_failure(problem_, findings_.last_failure) + "." +
           advice_on_gradients();
  }

  std::string advice_on_gradients() const {
    if (!findings_.unwritten || findings_.unwritten->variable < 0) return {};
    return format(" If it has no gradients, set %s.", words_[Term::by_differences]);
  }

  std::string limit(const char* kind, Term setting, const std::string& value) const {
    return format("The %s limit, %s = %s, was reached. ", kind, words_[setting], value.c_str()) + point();
  }

  bool has_noise() const { return linalg::largest_magnitude(result_.noise) > 0; }

  // "1e-06 in the objective and up to 2e-07 in the constraints"
  std::string noise() const {
    const double own = result_.noise[core::objective];
    const double others = linalg::largest_magnitude(core::ConstSpan(result_.noise).subspan(1));
    std::string text = own > 0 ? format("%.1e in the objective", own) : "";
    if (others > 0) text += format("%sup to %.1e in the constraints", own > 0 ? " and " : "", others);
    return text;
  }

  std::string convergence() const {
    const std::string text = "Converged: " + x_ + " is feasible and meets the first-order conditions";
    if (!has_noise()) return text + ".";
    return text + " as far as the values can show. Their noise is " + noise() +
           format(", and the objective may be about %.1e above its local minimum.", result_.remaining_gain);
  }

  // The first equality whose noise is above the tolerance that the user has set, if it is missed by no more
  // than that.
  std::string unreachable_tolerance() {
    constexpr double noise_levels = 3;
    for (int function = problem_.inequalities + 1; function < problem_.functions(); ++function) {
      const double miss = std::abs(result_.values[function]);
      const double level = result_.noise[function];
      if (settings_.equality_tolerance == 0 || miss <= settings_.equality_tolerance ||
          miss > noise_levels * level)
        continue;
      blame({function});
      const char* const name = words_[Term::equality_tolerance];
      return format(
          " %s = %g is below the noise in %s, %.1e; with %s = 0 each equality gets a tolerance that it can "
          "meet.",
          name, settings_.equality_tolerance, words_.function(function).c_str(), level, name);
    }
    return {};
  }

  std::string point() const {
    if (result_.x.empty() || std::isnan(result_.violation)) return "No point was evaluated.";
    if (result_.feasible) return x_ + " is the best point found, and is feasible.";
    return x_ + format(" is the best point found, but violates the constraints by %.3g.", result_.violation);
  }

  std::string check_error() {
    if (findings_.wrong_gradient) {
      blame(findings_.wrong_gradient->output);
      return describe_gradient(problem_, *findings_.wrong_gradient);
    }
    if (findings_.unwritten) {
      blame(*findings_.unwritten);
      return describe_failure(problem_, {Failure::Cause::unwritten, *findings_.unwritten});
    }
    const Discrepancy belied = findings_.not_linear.value_or(Discrepancy{});
    blame(belied.output);
    return describe_mark(problem_, belied);
  }

  std::string cause_of_stall() {
    if (findings_.noise_hides_minimum) {
      return (has_noise() ? " The noise, " + noise() + "," : " The rounding of the values") +
             " hides whether " + x_ + " is anywhere near a minimum.";
    }
    if (std::string cause = unreachable_tolerance(); !cause.empty()) return cause;
    if (findings_.failures > 0) {
      return format(
          " %s may be at the edge of the simulator's domain: %d requests were undefined, the last because "
          "%s.",
          x_.c_str(), findings_.failures, describe_failure(problem_, findings_.last_failure).c_str());
    }
    if (has_noise())
      return " The noise, " + noise() +
             ", does not explain that: the functions may not be smooth, or the active constraints "
             "degenerate.";
    return format(
        " The functions may be noisy or not smooth, the active constraints degenerate, or %s too small.",
        words_[Term::tolerance]);
  }

  double excess(int function) const { return problem_.violation(function, result_.values[function]); }

  // The multipliers of the least violation are nonzero for what takes part in the conflict.
  std::string conflict() {
    const core::ConstSpan multipliers = result_.multipliers;
    const bool has_multipliers = linalg::largest_magnitude(multipliers.subspan(problem_.variables)) > 0;
    std::vector<std::string> constraints;
    std::vector<std::string> bounds;
    int worst = 1;
    for (int function = 1; function < problem_.functions(); ++function) {
      if (has_multipliers ? multipliers[problem_.multiplier_index(function)] != 0 : excess(function) > 0) {
        constraints.push_back(words_.function_tag(function));
      }
      if (excess(function) > excess(worst)) worst = function;
    }
    for (int variable = 0; variable < problem_.variables; ++variable) {
      if (multipliers[variable] != 0) bounds.push_back(words_.variable_tag(variable));
    }
    blame({worst});
    std::string text = "No feasible point nearby: ";
    text += constraints.size() == 1 ? "constraint " + list(constraints) + " cannot be met"
                                    : "constraints " + list(constraints) + " conflict";
    if (!bounds.empty())
      text += format(" within the bounds on variable%s ", bounds.size() > 1 ? "s" : "") + list(bounds);
    return text +
           format(". %s locally minimises the violation, which is %.3g.", x_.c_str(), result_.violation);
  }

  const core::Problem& problem_;
  const core::Settings& settings_;
  const Findings& findings_;
  core::Result& result_;
  core::Vocabulary words_;
  std::string x_;
};

}  // namespace

void explain(const core::Problem& problem, const core::Settings& settings, const Findings& findings,
             core::Result& result) {
  Explanation explanation(problem, settings, findings, result);
  result.message = explanation.verdict();
  result.message += explanation.remarks();
}

}  // namespace n4mcl::run
