#include "run/message.hpp"

#include "core/log.hpp"
#include "qp/solver.hpp"

namespace n4mcl::run {
namespace {

using core::Discrepancy;
using core::Failure;
using core::Findings;
using core::format;
using core::Output;
using core::Status;

constexpr int longest_list = 12;  // Numbers in one sentence; the rest are counted.

std::string function_name(int function) {
  return function == core::objective ? "the objective" : format("constraint %d", function);
}

// The place of a derivative in its function's row of the pattern.
int place_in_row(const core::Pattern& pattern, Output output) {
  const std::span<const int> row = pattern.row(output.function);
  return static_cast<int>(std::ranges::find(row, output.variable) - row.begin());
}

// As the simulator's argument list has it, and in words.
std::string output_name(const core::Pattern& pattern, Output output) {
  const auto [function, variable] = output;
  const bool is_objective = function == core::objective;
  if (variable < 0)
    return (is_objective ? "F" : format("C(%d)", function)) + ", the value of " + function_name(function);
  std::string symbol =
      is_objective ? format("G(%d)", variable + 1) : format("A(%d,%d)", variable + 1, function);
  if (pattern.is_given() && !is_objective)
    symbol =
        format("A(%d)", pattern.starts[function] - pattern.starts[1] + place_in_row(pattern, output) + 1);
  return format("%s, the derivative of %s in variable %d", symbol.c_str(), function_name(function).c_str(),
                variable + 1);
}

// "1, 2 and 5"
std::string list(const std::vector<int>& numbers) {
  const int count = linalg::length(numbers);
  std::string text;
  for (int k = 0; k < std::min(count, longest_list); ++k) {
    text += format("%s%d", k == 0 ? "" : k == count - 1 ? " and " : ", ", numbers[k]);
  }
  return count > longest_list ? text + format(" and %d more", count - longest_list) : text;
}

std::string describe(const core::Pattern& pattern, const Failure& failure) {
  switch (failure.cause) {
    case Failure::Cause::refusal:
      return format("the simulator answered INDIC = %d", failure.answer);
    case Failure::Cause::not_finite:
      return "the simulator returned a NaN or an infinity for " + output_name(pattern, failure.output);
    case Failure::Cause::unwritten:
      return "the simulator was asked for but never wrote " + output_name(pattern, failure.output);
    case Failure::Cause::no_differences:
      break;
  }
  return format("no difference can be taken in variable %d, as %s", failure.output.variable + 1,
                failure.output.function == core::objective ? "the guard leaves the objective no room"
                                                           : "the points on both sides are undefined");
}

std::string describe_gradient(const core::Pattern& pattern, const Discrepancy& wrong) {
  if (wrong.output.variable >= 0 && pattern.omits(wrong.output.function, wrong.output.variable)) {
    return format("the pattern omits variable %d from %s, whose derivative in it is %.7g by differences",
                  wrong.output.variable + 1, function_name(wrong.output.function).c_str(), wrong.implied);
  }
  const std::string name =
      wrong.output.variable >= 0
          ? output_name(pattern, wrong.output)
          : "the slope of " + function_name(wrong.output.function) + " along a line through X";
  return format("%s, is %.7g from the simulator but %.7g by differences", name.c_str(), wrong.given + 0.0,
                wrong.implied + 0.0);  // Adding zero turns -0 into 0.
}

std::string describe_mark(const Discrepancy& belied) {
  return format(
      "%s is marked linear in NATURE(%d) but is not: it took the value %.12g where its gradient implies "
      "%.12g",
      function_name(belied.output.function).c_str(), belied.output.function, belied.given, belied.implied);
}

class Explanation {
 public:
  Explanation(const core::Problem& problem, const core::Settings& settings, const Findings& findings,
              core::Result& result)
      : problem_(problem), settings_(settings), findings_(findings), result_(result) {}

  std::string verdict() {
    switch (result_.status) {
      case Status::converged:
        return convergence();
      case Status::undefined_start:
        blame(findings_.last_failure.output);
        return "The start cannot be evaluated: " + describe(problem_.pattern, findings_.last_failure) + ".";
      case Status::wrong_derivative:
        return "The derivative check found an error: " + check_error() + ".";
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
        return format("The iteration limit, NITER = %d, was reached. ", settings_.iteration_limit) + point();
      case Status::simulation_limit:
        return format("The simulation limit, NSIM = %d, was reached. ", settings_.simulation_limit) + point();
      case Status::time_limit:
        return format("The time limit, DZ(1) = %g seconds, was reached. ", settings_.time_limit) + point();
      case Status::out_of_memory:
      case Status::bad_call:
        break;
    }
    return format("Out of memory, with N = %d and M = %d. ", problem_.variables, problem_.constraints()) +
           point();
  }

  // What the user should know of the simulator although the run went on.
  std::string remarks() {
    std::string text;
    if (result_.status == Status::undefined_start || result_.status == Status::wrong_derivative) return text;
    if (findings_.wrong_gradient) {
      blame(findings_.wrong_gradient->output);
      text += " A wrong gradient is the likely cause, unless the function has a kink at X: " +
              describe_gradient(problem_.pattern, *findings_.wrong_gradient) +
              ". IZ(3) = 1 checks every derivative.";
    }
    if (findings_.unwritten) {
      blame(*findings_.unwritten);
      text += " Some points counted as undefined because " +
              describe(problem_.pattern, {Failure::Cause::unwritten, *findings_.unwritten}) + ".";
    }
    if (findings_.not_linear) {
      blame(findings_.not_linear->output);
      text +=
          " Note that " + describe_mark(*findings_.not_linear) + ". It was treated as general from then on";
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
    if (!has_noise()) return "Converged: X is feasible and meets the first-order conditions.";
    return "Converged: X is feasible and meets the first-order conditions as far as the values can show. "
           "Their noise is " +
           noise() +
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
      return format(
          " EPSH = %g is below the noise in constraint %d, %.1e; with EPSH = 0 each equality gets a "
          "tolerance that it can meet.",
          settings_.equality_tolerance, function, level);
    }
    return {};
  }

  std::string point() const {
    if (result_.x.empty() || std::isnan(result_.violation)) return "No point was evaluated.";
    if (result_.feasible) return "X is the best point found, and is feasible.";
    return format("X is the best point found, but violates the constraints by %.3g.", result_.violation);
  }

  std::string check_error() {
    if (findings_.wrong_gradient) {
      blame(findings_.wrong_gradient->output);
      return describe_gradient(problem_.pattern, *findings_.wrong_gradient);
    }
    if (findings_.unwritten) {
      blame(*findings_.unwritten);
      return describe(problem_.pattern, {Failure::Cause::unwritten, *findings_.unwritten});
    }
    const Discrepancy belied = findings_.not_linear.value_or(Discrepancy{});
    blame(belied.output);
    return describe_mark(belied);
  }

  std::string cause_of_stall() {
    if (findings_.noise_hides_minimum) {
      return (has_noise() ? " The noise, " + noise() + "," : " The rounding of the values") +
             " hides whether X is anywhere near a minimum.";
    }
    if (std::string cause = unreachable_tolerance(); !cause.empty()) return cause;
    if (findings_.failures > 0) {
      return format(
          " X may be at the edge of the simulator's domain: %d requests were undefined, the last because %s.",
          findings_.failures, describe(problem_.pattern, findings_.last_failure).c_str());
    }
    if (has_noise())
      return " The noise, " + noise() +
             ", does not explain that: the functions may not be smooth, or the active constraints "
             "degenerate.";
    return " The functions may be noisy or not smooth, the active constraints degenerate, or EPS too small.";
  }

  double excess(int function) const { return problem_.violation(function, result_.values[function]); }

  // The multipliers of the least violation are nonzero for what takes part in the conflict.
  std::string conflict() {
    const core::ConstSpan multipliers = result_.multipliers;
    const bool has_multipliers = linalg::largest_magnitude(multipliers.subspan(problem_.variables)) > 0;
    std::vector<int> constraints;
    std::vector<int> bounds;
    int worst = 1;
    for (int function = 1; function < problem_.functions(); ++function) {
      if (has_multipliers ? multipliers[problem_.multiplier_index(function)] != 0 : excess(function) > 0) {
        constraints.push_back(function);
      }
      if (excess(function) > excess(worst)) worst = function;
    }
    for (int variable = 0; variable < problem_.variables; ++variable) {
      if (multipliers[variable] != 0) bounds.push_back(variable + 1);
    }
    blame({worst});
    std::string text = "No feasible point nearby: ";
    text += constraints.size() == 1 ? "constraint " + list(constraints) + " cannot be met"
                                    : "constraints " + list(constraints) + " conflict";
    if (!bounds.empty())
      text += format(" within the bounds on variable%s ", bounds.size() > 1 ? "s" : "") + list(bounds);
    return text + format(". X locally minimises the violation, which is %.3g.", result_.violation);
  }

  const core::Problem& problem_;
  const core::Settings& settings_;
  const Findings& findings_;
  core::Result& result_;
};

}  // namespace

void explain(const core::Problem& problem, const core::Settings& settings, const Findings& findings,
             core::Result& result) {
  Explanation explanation(problem, settings, findings, result);
  result.message = explanation.verdict();
  result.message += explanation.remarks();
}

}  // namespace n4mcl::run
