// Slopes of the functions along one line, from values alone.
#pragma once

#include "core/simulator.hpp"

namespace n4mcl::core {

// The number of probes in a difference, which is also its order of accuracy.
enum class Stencil { forward = 1, central = 2 };

// The points base.x + t direction, and the functions whose slopes in t are wanted. The base has their values.
struct Line {
  const Sample& base;
  ConstSpan direction;
  FunctionRange functions;
};

class LineSlopes {
 public:
  explicit LineSlopes(Simulator& simulator);

  FrameStack& frames() { return simulator_.frames(); }

  // Probes at t of about `length`, on whichever sides are within the bounds and defined; false if too few
  // are. Where the guard closes both sides to the objective alone, its slope is NaN.
  Task<bool> measure(Line line, double length, Stencil stencil, Span slopes);

 private:
  // The values of t probed so far for a group of functions.
  struct Nodes {
    int count = 0;
    double first = 0;
  };

  std::optional<double> place_probe(const Line& line, double step);
  void add_node(const Line& line, FunctionRange group, double step, Nodes& nodes, Span slopes) const;

  Simulator& simulator_;
  Sample probe_;
};

}  // namespace n4mcl::core
