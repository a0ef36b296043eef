// How the constraints' violations are weighed against each other, and which of them are forbidden.
#pragma once

#include "core/monitor.hpp"
#include "curved/models/models.hpp"

namespace n4mcl::curved {

// The merit charges at least this times |g| for a weighted violation, even where the multiplier is zero.
inline constexpr double least_price = 1e-3;

class Violation {
 public:
  explicit Violation(const core::Context& context);

  // The inequalities, but for the conceded ones, are held from the first iterate that satisfies them all.
  void hold_at(const core::Sample& iterate);
  // Weights turn violations into distances in the scaled variables.
  void weigh(const Models& models);

  bool is_inequality(int constraint) const { return constraint < inequalities_; }
  bool is_conceded(int constraint) const {
    return is_inequality(constraint) && monitor_.allowance(constraint + 1) > 0;
  }
  bool is_held(int constraint) const {
    return holds_ && is_inequality(constraint) && !is_conceded(constraint);
  }
  bool holds_inequalities() const { return holds_; }
  ConstSpan weights() const { return weights_; }

  double of(int constraint, double value) const {
    return is_inequality(constraint) ? std::max(0.0, value) : std::abs(value);
  }
  // Both are weighted.
  double total(const core::Sample& sample) const;
  double worst(const core::Sample& sample) const;
  bool breaks_a_held_inequality(const core::Sample& sample) const;

 private:
  const core::Monitor& monitor_;
  int inequalities_;
  Vector weights_;
  bool holds_ = false;
};

}  // namespace n4mcl::curved
