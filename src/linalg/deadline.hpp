// The time limit. The simulator's calls look at it, and so do the solver's own long loops.
#pragma once

namespace n4mcl::linalg {

// Unwinds a method from wherever it is. The engine catches it.
struct OutOfTime {};

class Deadline {
 public:
  // The clock runs from now, but counts only once it is enforced. Zero seconds are no limit.
  explicit Deadline(double seconds);

  void enforce() { is_enforced_ = seconds_ > 0; }
  bool has_passed() const { return is_enforced_ && is_late(); }
  void check() const {
    if (has_passed()) throw OutOfTime();
  }

 private:
  bool is_late() const;

  double seconds_;
  double end_ = 0;  // On the monotonic clock.
  bool is_enforced_ = false;
};

}  // namespace n4mcl::linalg
