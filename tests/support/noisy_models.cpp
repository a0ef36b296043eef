#include "support/noisy_models.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace n4mcl::testing {
namespace {

// From -1 to 1, and unrelated from one point or function to the next.
double draw_at(Point x, std::size_t function) {
  std::uint64_t state = function + 1;
  for (const Dual& entry : x) {
    state = (state ^ std::bit_cast<std::uint64_t>(entry.value)) * 0x9e3779b97f4a7c15;
    state = (state ^ (state >> 31)) * 0xd6e8feb86659fd93;
    state ^= state >> 32;
  }
  return std::ldexp(static_cast<double>(state >> 11), -52) - 1;
}

using Concentrations = std::array<double, 2>;

Concentrations rates(const Concentrations& c, double temperature) {
  const double first = 1.1e-3 * std::exp(-2500 / temperature) * c[0] * c[0];
  const double second = 170 * std::exp(-5000 / temperature) * c[1];
  return {-first, first - second};
}

// Heun's step, with Euler's as the estimate of its error.
Concentrations integrate(Concentrations c, double temperature, double duration, double tolerance) {
  for (double time = 0, step = duration; time < duration;) {
    step = std::min(step, duration - time);
    const Concentrations before = rates(c, temperature);
    const Concentrations after = rates({c[0] + step * before[0], c[1] + step * before[1]}, temperature);
    const double error = step * std::hypot(after[0] - before[0], after[1] - before[1]) / 2000 / tolerance;
    if (error <= 1) {
      c = {c[0] + step * (before[0] + after[0]) / 2, c[1] + step * (before[1] + after[1]) / 2};
      time += step;
    }
    step *= error > 1 ? 0.5 : error < 0.2 ? 2 : 1;
  }
  return c;
}

}  // namespace

Model with_noise(const Model& model, double share) {
  Model noisy = model;
  noisy.noise = share;
  noisy.formulas = [share, clean = model.formulas](Point x) {
    Values values = clean(x);
    for (std::size_t function = 0; function < values.size(); ++function)
      values[function].value +=
          share * std::max(1.0, std::abs(values[function].value)) * draw_at(x, function);
    return values;
  };
  return noisy;
}

Model as_printed(const Model& model, int digits) {
  Model printed = model;
  printed.noise = 5 * std::pow(10.0, -digits);
  printed.formulas = [digits, clean = model.formulas](Point x) {
    Values values = clean(x);
    for (Dual& entry : values) {
      if (entry.value == 0) continue;
      const double unit = std::pow(10.0, std::floor(std::log10(std::abs(entry.value))) + 1 - digits);
      entry.value = unit * std::round(entry.value / unit);
    }
    return values;
  };
  return printed;
}

Model batch_reactor(double tolerance) {
  Model model(Vector(4, 320), 0, 0, [tolerance](Point x) -> Values {
    Concentrations c{1000, 0};
    for (const Dual& temperature : x) c = integrate(c, temperature.value, 900, tolerance);
    return {-c[1]};
  });
  model.noise = tolerance;
  model.has_gradients = false;
  return model.within(Vector(4, 298), Vector(4, 398));
}

Model recycle_loop(double tolerance) {
  Model model({60, 0.05}, 1, 0, [tolerance](Point x) -> Values {
    const double volume = x[0].value;
    const double purge = x[1].value;
    double recycle = 0;
    double unreacted = 0;
    for (double change = 100; change > 100 * tolerance;) {
      const double flow = 100 + recycle;
      unreacted = flow * std::exp(-4 * volume / flow);
      change = std::abs((1 - purge) * unreacted - recycle);
      recycle = (1 - purge) * unreacted;
    }
    return {3e4 * std::pow(volume, 0.7) + 20 * recycle * recycle + 4e3 * purge * unreacted,
            purge * unreacted - 10};
  });
  model.noise = 10 * tolerance;
  model.has_gradients = false;
  return model.within({5, 0.02}, {200, 0.9});
}

}  // namespace n4mcl::testing
