// What the reverse entries share: a run that waits in IZ between calls, and the caller's arrays for a
// request.
#pragma once

#include <memory>

#include "call.hpp"

namespace n4mcl::fortran {

using RunPointer = std::unique_ptr<run::Run>;

// The caller's side of a core::Exchange. It shows the caller just what a simulator would be shown.
struct Request {
  int* indic;
  int* need;
  double* x;
  double* f;
  double* c;
  double* g;
  double* a;

  void show(core::Exchange& exchange) const;
  void collect(core::Exchange& exchange) const;
  double* gradient(const core::Exchange& exchange, int function) const;
};

// Starts a run if IREV is 0, and else takes it out of IZ. Says why it cannot, or nothing. The caller has room
// for so many requests.
std::string take_run(const Call& call, int irev, int room, RunPointer& run);

// Leaves the run in IZ for the next call.
void leave_run(const Call& call, RunPointer run);

}  // namespace n4mcl::fortran
