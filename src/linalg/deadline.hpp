// The time limit. The simulator's calls look at it, and so do the solver's own long loops.
#pragma once

#include <chrono>

namespace n4mcl::linalg {

// Unwinds a method from wherever it is. The engine catches it.
struct OutOfTime {};

class Deadline {
 public:
  // The clock runs from now, but counts only once it is enforced. Zero seconds are no limit.
  explicit Deadline(double seconds) : seconds_(seconds) {
    if (seconds > 0) began_ = std::chrono::steady_clock::now();
  }

  void enforce() { is_enforced_ = seconds_ > 0; }
  bool has_passed() const {
    return is_enforced_ &&
           std::chrono::steady_clock::now() - began_ >= std::chrono::duration<double>(seconds_);
  }
  void check() const {
    if (has_passed()) throw OutOfTime();
  }

 private:
  double seconds_;
  std::chrono::steady_clock::time_point began_;
  bool is_enforced_ = false;
};

}  // namespace n4mcl::linalg
