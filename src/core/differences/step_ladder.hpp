// Finds the step at which central differences along a line can be trusted, and their error there. Too long a
// step suffers from the functions' third derivatives and too short a one from their noise; neither is known,
// but both show as disagreement between the rungs of a ladder of steps.
#pragma once

#include <array>

#include "core/differences/line_difference.hpp"

namespace n4mcl::core {

// A quick climb takes four or five probes if the usual length proves good. Otherwise every rung is measured.
enum class Effort { quick, thorough };

class StepLadder {
 public:
  explicit StepLadder(Simulator& simulator);

  FrameStack& frames() { return simulator_.frames(); }

  // The whole ladder reaches down to `shortest` at least. Errors are weighed against `sizes`, one a function,
  // or the slopes themselves where those are larger. False if no two rungs could be measured.
  Task<bool> climb(Line line, double usual, double shortest, ConstSpan sizes, Effort effort);

  // The probes with which every climb from this length begins.
  void announce_climb(const Line& line, double usual, Announcement& announcement) const;

  // At the rung chosen. The objective's slope is NaN if the guard withheld it.
  double length() const { return length_of(chosen_); }
  ConstSpan slopes() const { return slopes_.column(chosen_); }
  ConstSpan errors() const { return errors_; }

 private:
  static constexpr int usual_rung = 16;
  static constexpr int rungs = usual_rung + 5;  // The longest step is about 2% of a variable's size.

  double length_of(int rung) const { return lengths_[rung]; }
  Task<> measure(Line line, int rung);
  bool has_pair(int rung) const {
    return rung > 0 && rung < rungs && is_measured_[rung] && is_measured_[rung - 1];
  }
  void set_sizes(const Line& line, ConstSpan sizes);
  Task<bool> has_lost_slope(Line line);
  double estimate_error(const Line& line, int rung, int function) const;
  double estimate_errors(const Line& line, int rung);
  double distance(const Line& line, int rung, int other) const;
  bool choose_rung(const Line& line);

  Simulator& simulator_;
  Sample probe_;
  linalg::Matrix slopes_;  // One column a rung.
  std::array<bool, rungs> is_measured_{};
  Vector sizes_;
  Vector errors_;
  std::array<double, rungs> lengths_{};
  int chosen_ = usual_rung;
  double remoteness_ = 0;        // Of the base from zero, in t: the rounding of x adds noise in proportion.
  bool has_seen_noise_ = false;  // Then two rungs may agree by chance, and no climb is quick.
};

}  // namespace n4mcl::core
