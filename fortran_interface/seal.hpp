// Where a reverse entry keeps its run between calls, with no registry and so no global state.
//
// IZ(57..60) hold the run's address and a checksum, and DZ(63..64) a second copy of the checksum. It covers
// the run's address, that of IZ and that of the library's code. So it fails for garbage, for a copy of IZ,
// for the DZ of another run and, where addresses are randomised, for arrays saved by another process.
#pragma once

#include "run/run.hpp"
#include "slots.hpp"

namespace n4mcl::fortran {

class Seal {
 public:
  Seal(WorkArray<int> iz, WorkArray<double> dz) : iz_(iz), dz_(dz) {}

  void store(run::Run* run) const;
  void clear() const;
  // The run that was stored in this very IZ, or null.
  run::Run* find() const;
  // Whether DZ is the one that went with it.
  bool has_counterpart() const;

 private:
  WorkArray<int> iz_;
  WorkArray<double> dz_;
};

}  // namespace n4mcl::fortran
