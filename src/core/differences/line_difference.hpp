// A difference along one line: where to probe next, and the slopes that the probes so far give.
#pragma once

#include <array>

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

// It asks nothing of the simulator itself, so that many differences can be under way at once.
class LineDifference {
 public:
  struct Probe {
    double step;  // The value of t.
    FunctionRange functions;
  };

  // The values of t at which a group of functions is known, besides 0.
  struct Nodes {
    int count = 0;
    double first = 0;
    double second = 0;
  };

  LineDifference() = default;
  LineDifference(FunctionRange functions, double length, Stencil stencil);

  // The next probe, at about `length` on whichever side is still open; nothing once there are enough, or none
  // is left to try. `place` takes a value of t and returns it as rounding leaves it, or 0 if it is of no use.
  template <class Placer>
  std::optional<Probe> next(const Placer& place) {
    while (const std::optional<double> wanted = next_step()) {
      const double step = place(*wanted);
      if (step != 0 && step != constraint_nodes_.first && step != objective_nodes_.first)
        return Probe{step, wants_objective(step) ? functions_ : constraints()};
    }
    return std::nullopt;
  }

  // Takes the values at a probe that proved defined. All spans have an entry for each function, and the last
  // two are the same at each call. The second probe gives the second derivatives, which may go to an empty
  // span.
  void record(const Probe& probe, ConstSpan base, ConstSpan values, bool has_objective, Span slopes,
              Span curvatures);

  // False if too few probes were defined. Where the guard closed both sides to the objective alone, it is
  // true and has_objective() is false.
  bool is_complete() const;
  bool has_objective() const { return functions_.first == objective && objective_nodes_.count == needed_; }
  double first_step(int function) const {
    return (function == objective ? objective_nodes_ : constraint_nodes_).first;
  }
  const Nodes& nodes() const { return has_objective() ? objective_nodes_ : constraint_nodes_; }

 private:
  FunctionRange constraints() const { return {std::max(functions_.first, 1), functions_.last}; }
  bool wants_constraints() const { return functions_.last > objective && constraint_nodes_.count < needed_; }
  bool wants_objective(double step) const;
  std::optional<double> next_step();

  FunctionRange functions_{objective, -1};
  double length_ = 0;
  int needed_ = 0;
  int tried_ = 0;
  Nodes constraint_nodes_;
  Nodes objective_nodes_;
  std::array<bool, 2> is_open_{true, true};  // To the objective, ahead and behind.
};

// The probes that measure_slopes will make if none is undefined.
void announce_slopes(const Problem& problem, const Line& line, double length, Stencil stencil,
                     Announcement& announcement);

// One whole difference along a line, with `probe` as work space. Where the guard closes both sides to the
// objective alone, its slope is NaN.
Task<bool> measure_slopes(Simulator& simulator, Line line, double length, Stencil stencil, Sample& probe,
                          Span slopes);

}  // namespace n4mcl::core
