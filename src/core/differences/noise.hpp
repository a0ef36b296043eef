// What is known of each function's noise: stated by the user, or measured at some point and followed from
// there. A level is the most by which a value errs, beyond the rounding of double precision; 0 means clean.
#pragma once

#include "core/differences/joint_errors.hpp"
#include "core/sample.hpp"

namespace n4mcl::core {

// For a variable's scale, a value or a change counts if it is this many times its noise, and a slope at the
// second multiple of its error. A level from a few samples can be several times too low.
inline constexpr double visible_levels = 100;
inline constexpr double visible_errors = 30;

class Noise {
 public:
  // `stated` is the user's share of each value, or 0.
  Noise(const Problem& problem, double stated);

  bool any() const { return any_; }
  double level(int function) const { return any_ ? levels_[function] : 0; }
  // One a function, or none.
  ConstSpan levels() const { return levels_; }
  // The noise of the functions as a share of their variation, rounding included: a first guess for steps.
  double share() const { return share_; }

  const JointErrors& joint_errors() const { return joint_errors_; }

  // Brings the levels in line with the values at a new point.
  void follow(const Sample& sample);
  // Takes each function's usual size from the first gradient that it has.
  void note_sizes(const Sample& sample, const Gradients& gradients, ConstSpan variable_sizes);

  // Whether some level comes from a measurement, and not from the user.
  bool is_measured() const;
  // Whether the sample has a function whose noise was neither stated nor looked for.
  bool is_unknown(const Sample& sample) const;
  // Whether the function was measured at so much larger a value that its noise may now be far less.
  bool is_outdated(int function, const Sample& sample, double factor) const;
  // Whether the objective was measured so near zero that the rounding of its last digits could not show.
  bool is_outgrown(const Sample& sample) const;

  // Takes the readings of one measurement, one a function; those that are frozen or undecided say nothing. If
  // `adds`, they are further samples of the noise that was measured last, and otherwise replace it.
  void record(const Sample& sample, std::span<const NoiseReading> readings, bool adds);

 private:
  struct Record {
    bool is_absolute = false;  // It has been seen not to fall with the value.
    double level = 0;          // Where the value had the magnitude below.
    double magnitude = 0;
    double usual_size = 0;  // Below it, the noise no longer falls with the value.
    int samples = 0;
    int sightings = 0;  // Readings that found noise, less those since that found none.
  };

  static void replace(Record& record, double level, int samples, double magnitude);
  void find_share(const Sample& sample, std::span<const NoiseReading> readings);

  const Problem& problem_;
  double stated_;
  double share_;
  std::vector<Record> records_;  // Empty, like the levels, until there is something to keep.
  Vector levels_;
  JointErrors joint_errors_;
  bool any_;
  int objective_looks_ = 2;  // That are left to try: the guard may withhold it along a line.
};

}  // namespace n4mcl::core
