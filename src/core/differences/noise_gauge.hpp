// Measures the noise at a point: chooses a line through it, and simulates as few points of that as will tell.
#pragma once

#include "core/differences/directions.hpp"
#include "core/differences/noise.hpp"
#include "core/simulator.hpp"

namespace n4mcl::core {

// In sizes: the shortest line along which an adaptive integrator is likely to choose other steps.
inline constexpr double routine_line = 5e-5;

class NoiseGauge {
 public:
  NoiseGauge(Simulator& simulator, const Scales& scales, Noise& noise);

  FrameStack& frames() { return simulator_.frames(); }

  // At the start: two calls if the functions are clean, and three or more if not.
  Task<> measure_briefly(const Sample& sample);
  // Later on, over a line of this length in sizes. The gradients show the way into the feasible set to a
  // guarded objective.
  Task<> measure(const Sample& sample, const Gradients& gradients, double length);

  // Whether the noise was measured at or near this point.
  bool is_current(const Sample& sample) const;

 private:
  struct Plan {
    double spacing;
    int least_points;  // Besides the base, unless every function proves clean.
  };

  Task<> survey(const Sample& sample, const Gradients* gradients, Plan plan);
  Task<> tabulate(const Sample& sample, Plan plan);
  Task<> confirm_leaps(const Sample& sample, Plan plan);
  Task<> confirm_gross_noise(const Sample& sample, Plan plan);
  bool is_gross(int function, const NoiseReading& reading) const;
  bool forget_leaps(Span earlier, double share);
  Task<bool> thaws(const Sample& sample);
  bool place_probe(const Sample& sample, double step);
  Task<bool> add_point(const Sample& sample, double step);
  void choose_direction(const Sample& sample, const Gradients* gradients, bool spares_small_values);
  void begin_table(const Sample& sample);
  bool read_table(const Sample& sample);
  ConstSpan table_of(int function) const { return values_.column(function).first(nodes_.size()); }

  Simulator& simulator_;
  const Problem& problem_;
  const Scales& scales_;
  Noise& noise_;
  Sample probe_;
  Vector direction_;
  Vector nodes_;
  linalg::Matrix values_;  // One column a function.
  FunctionRange functions_{};
  std::vector<NoiseReading> readings_;
  std::vector<char> is_settled_;  // By an earlier table of this measurement.
  Vector measured_at_;
};

}  // namespace n4mcl::core
