// Serves a problem to a solver and keeps the books.
#pragma once

#include <chrono>

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

struct Tally {
  long values = 0;          // Points at which values were computed.
  long gradients = 0;       // Points at which gradients were.
  long cost_to_answer = 0;  // The cost when a listed minimum was first seen; zero if it never was.
  long outside_bounds = 0;  // Points evaluated outside the bounds.
  long broken_promises = 0;

  long cost() const { return values + gradients; }
};

// Successive requests at one point count once, whichever functions they ask for.
class Meter {
 public:
  explicit Meter(const Problem& problem);

  const Problem& problem() const { return problem_; }
  const Tally& tally() const { return tally_; }
  double simulator_seconds() const { return simulator_seconds_; }

  ConstSpan values(const double* x);
  // One for each entry of the problem's pattern. If it has no gradients, they are forward differences with
  // the step that suits its noise, and cost their values.
  ConstSpan derivatives(const double* x);
  // Writes `count` full gradients end to end, from function `first` on. If `need` is given, those for which
  // it is zero are left as they are.
  void write_gradients(const double* x, int first, int count, double* gradients, const int* need = nullptr);

  // The constraints' derivatives as the pattern lists them, for those that are needed.
  void write_jacobian(const double* x, double* entries, const int* need);

  // Checks at an iterate, free of cost, that inequalities which have all held still do, and that without
  // equalities f has not risen since.
  void observe_iterate(const double* x);

 private:
  // Records x as the last point, unless it is that already.
  bool moves(Vector& last_point, const double* x) const;

  void take_differences();

  const Problem& problem_;
  Tally tally_;
  double simulator_seconds_ = 0;
  Vector point_of_values_;
  Vector point_of_derivatives_;
  Vector values_;
  Vector derivatives_;
  bool was_feasible_ = false;
  double last_objective_ = infinity;
};

}  // namespace n4mcl::benchmark
