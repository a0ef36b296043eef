#include "linalg/deadline.hpp"

#include <ctime>

namespace n4mcl::linalg {
namespace {

double now(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

Deadline::Deadline(double seconds) : seconds_(seconds) {
  if (seconds > 0) end_ = now(CLOCK_MONOTONIC) + seconds;
}

// On a small problem, reading the exact clock takes a twentieth of the solver's time. Linux's coarse one is
// several times quicker, and serves while the end is far off.
bool Deadline::is_late() const {
#ifdef CLOCK_MONOTONIC_COARSE
  constexpr double greatest_lag = 0.05;  // In seconds: five of the kernel's slowest ticks.
  if (now(CLOCK_MONOTONIC_COARSE) + greatest_lag < end_) return false;
#endif
  return now(CLOCK_MONOTONIC) >= end_;
}

}  // namespace n4mcl::linalg
