// The arguments that the constrained entries share: their checks, and their way into a run and back.
#pragma once

#include <string>

#include "api/pattern_arrays.hpp"
#include "run/run.hpp"
#include "slots.hpp"

namespace n4mcl::fortran {

// IMP and IO.
struct Printing {
  int imp;
  int io;

  void configure(core::Settings& settings) const;
  run::LogSink sink() const;
};

struct Call {
  int n;
  int mi;
  int me;
  double* x;
  double* f;
  double* c;
  double* dual;
  double p0;
  double eps;
  double epsh;
  Printing printing;
  int* mode;
  int* niter;
  int* nsim;
  const double* binf;
  const double* bsup;
  const int* nature;
  WorkArray<int> iz;
  WorkArray<double> dz;
  const int* iptr = nullptr;  // These two of the sparse entries only.
  const int* jvar = nullptr;

  // Each says why the call is refused, or nothing. What is not peculiar to Fortran is left to the run.
  std::string check() const;
  std::string check_work_arrays() const;

  core::Settings settings() const;
  core::Problem problem(const core::Settings& settings) const;
  void report(const core::Result& result) const;

  bool is_set(int slot) const { return *mode == use_settings && iz(slot) != 0; }
  api::PatternArrays pattern_arrays() const;
  core::Pattern pattern() const;
};

}  // namespace n4mcl::fortran
