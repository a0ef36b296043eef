// The arguments that N4MCL0, N4MCL1 and N4MCLR share: their checks, and their way into a run and back.
#pragma once

#include <string>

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

  // Each says why the call is refused, or nothing. What is not peculiar to Fortran is left to the run.
  std::string check() const;
  std::string check_work_arrays() const;

  core::Settings settings() const;
  core::Problem problem(const core::Settings& settings) const;
  void report(const core::Result& result) const;
};

}  // namespace n4mcl::fortran
