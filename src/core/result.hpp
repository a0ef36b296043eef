// How a run ended.
#pragma once

#include <string>

#include "core/problem.hpp"

namespace n4mcl::core {

// The values of MODE.
enum class Status {
  undefined_start = -1,
  stopped = 0,
  converged = 1,
  bad_call = 2,
  infeasible = 3,
  iteration_limit = 4,
  simulation_limit = 5,
  stalled = 6,
  unbounded = 7,
  wrong_derivative = 8,
  time_limit = 9,
  out_of_memory = 10,
  journal_failed = 11,
};

struct Counts {
  int iterations = 0;
  int simulations = 0;  // Free calls aside.
  int value_calls = 0;
  int gradient_calls = 0;
  int pivots = 0;    // Of the simplex, in the linearised method.
  int replayed = 0;  // Of the simulations: those that the journal answered.
};

struct Result {
  Status status = Status::bad_call;
  int refusal = -1;  // For an undefined start: the simulator's answer, or -1 for a NaN or an infinity.
  std::string message;
  Vector x;            // Empty, like the next two, after a bad call or when memory failed before the start.
  Vector values;       // One a function; NaN where there is none.
  Vector multipliers;  // Ordered as DUAL.
  bool feasible = false;
  double violation = 0;
  double residual = -1;  // Negative if no gradient was known at x.
  Vector noise;          // One a function: the most by which its values err at x, or 0 if none was found.
  double remaining_gain = -1;  // An estimate of how much lower f may be nearby; negative if there is none.
  linalg::SmallVector<double> gradient{};  // Of the objective at x; empty if it was not known there.
  int blamed_function = -1;
  int blamed_variable = -1;  // From 0.
  Counts counts;

  int mode() const { return status == Status::undefined_start ? refusal : static_cast<int>(status); }
};

}  // namespace n4mcl::core
