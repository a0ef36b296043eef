// Tells, from the rejected trials of one search, when shorter steps will not help.
//
// If the functions are smooth and their gradients right, a linearisation misses by the square of the step.
// Noise, a jump or a wrong gradient leaves a miss that falls no faster than the step itself.
#pragma once

#include "curved/models/models.hpp"

namespace n4mcl::curved {

class Surprise {
 public:
  explicit Surprise(const Models& models) : models_(models) {}

  void clear();
  void note(const core::Sample& trial, ConstSpan move);

  // Whether the miss has failed to fall over two shortenings in a row.
  bool persists() const;
  // Whether it failed to fall at some shortening, and the length of the step, in scales, from which it did.
  bool was_repeated() const { return repeating_length_ > 0; }
  double length() const { return repeating_length_; }

 private:
  double worst_miss(const core::Sample& trial, ConstSpan move) const;

  const Models& models_;
  double miss_ = 0;  // Over what the function's slope would change along a step of that length.
  double length_ = 0;
  double repeating_length_ = 0;
  int repeats_ = 0;
};

}  // namespace n4mcl::curved
