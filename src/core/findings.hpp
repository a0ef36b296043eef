// What a run has noticed about its simulator, for the final message.
#pragma once

#include <optional>

namespace n4mcl::core {

// One output of the simulator: a function's value, or an entry of its gradient.
struct Output {
  int function = -1;
  int variable = -1;  // From 0; -1 for the value.
};

// Why a point was undefined.
struct Failure {
  enum class Cause { refusal, not_finite, unwritten, no_differences };

  Cause cause = Cause::refusal;
  Output output;
  int answer = -1;  // The simulator's own for a refusal.
};

// A number from the simulator, and what its other numbers imply that it should be.
struct Discrepancy {
  Output output;
  double given = 0;
  double implied = 0;
};

struct Findings {
  int failures = 0;
  Failure last_failure;
  std::optional<Output> unwritten;            // The first.
  std::optional<Discrepancy> wrong_gradient;  // With no variable, the numbers are slopes along some line.
  std::optional<Discrepancy> not_linear;      // The plainest.
  int belied_marks = 0;
  bool check_was_impossible = false;
  bool noise_hides_minimum = false;  // At the last assessment.

  void note(const Failure& failure) {
    ++failures;
    last_failure = failure;
    if (failure.cause == Failure::Cause::unwritten && !unwritten) unwritten = failure.output;
  }
};

}  // namespace n4mcl::core
