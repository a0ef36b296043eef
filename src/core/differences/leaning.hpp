// The objective's derivatives at a vertex, where moving one variable alone, either way, makes the guard
// withhold it. They come from slopes along lines that lead inside all the inequalities.
#pragma once

#include "core/differences/directions.hpp"
#include "core/differences/step_ladder.hpp"

namespace n4mcl::core {

class Leaning {
 public:
  // With a ladder, each slope is calibrated and has a known error.
  Leaning(Simulator& simulator, StepLadder* ladder)
      : simulator_(simulator), ladder_(ladder), probe_(simulator.problem()) {}

  FrameStack& frames() { return simulator_.frames(); }

  struct Request {
    const Sample& sample;
    const Gradients& gradients;  // Of the inequalities.
    ConstSpan sizes;             // Of the variables.
    std::span<const int> variables;
    double length;  // In sizes.
    Stencil stencil;
    double objective_size = 0;  // For the ladder.
  };

  // False, with the failure noted, if the inequalities leave no room.
  Task<bool> differentiate(Request request);

  // These two have an entry for each variable of the request.
  ConstSpan slopes() const { return slopes_; }
  ConstSpan errors() const { return errors_; }
  // The length of the differences, and the share of it by which each variable moved against the axis.
  double length() const { return length_; }
  double tilt() const { return tilt_; }

 private:
  Task<bool> differentiate_in(const InwardCone& cone, const Request& request);
  void announce_tilts(const Request& request, Announcement& announcement);
  Task<bool> measure(const Request& request);

  Simulator& simulator_;
  StepLadder* ladder_;
  Sample probe_;
  Vector direction_;
  Vector slopes_;
  Vector errors_;
  double length_ = 0;
  double tilt_ = 1;
  double slope_ = 0;  // Along direction_, as measured last.
  double error_ = 0;
};

}  // namespace n4mcl::core
