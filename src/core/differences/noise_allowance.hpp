// The stopping test under noise: what it cannot ask of the values, and whether what is left still means
// anything.
//
// A slope is allowed its own error, and as much more as would gain only what the values cannot show. The gap
// is allowed the slack that keeps noise from breaking an active inequality.
#pragma once

#include "core/differences/noise_watch.hpp"
#include "core/optimality.hpp"

namespace n4mcl::core {

class NoiseAllowance {
 public:
  // The gaps are shares of the objective's size: the one that a method steers by, and the one that the user
  // accepts.
  NoiseAllowance(const Problem& problem, const Scales& scales, double steering_gap, double accepted_gap)
      : problem_(problem), scales_(scales), steering_gap_(steering_gap), accepted_gap_(accepted_gap) {}

  // For the point that `check` measured last. All that follows speaks of that point.
  Allowance find(const NoiseWatch& watch, const OptimalityCheck& check, const Sample& sample,
                 ConstSpan multipliers, Progress progress);

  // The fall of f that the values cannot show.
  double hidden_gain() const { return hidden_gain_; }
  // How much lower f may be nearby, by the slopes, their errors and the gap.
  double remaining_gain() const { return remaining_gain_; }
  // Of the usual slack. It is less than 1 where large multipliers would make that slack cost far more than
  // the noise in f.
  double slack_share() const { return slack_share_; }

  // Whether the verdict would rest on the level of the noise.
  bool is_material() const { return is_material_; }
  // Whether sharper differences would show a gain that matters.
  bool is_blunt() const { return is_blunt_; }
  // Whether any point nearby would pass as well.
  bool hides_minimum() const { return hides_minimum_; }

 private:
  // Of the slopes: what they gain beyond their errors, and the most that the error in one of them could hide.
  struct Gains {
    double certain = 0;
    double doubtful = 0;
  };

  Gains find_certain_slopes(const Resolution& resolution, ConstSpan residuals);
  double cap_slopes(const Resolution& resolution, const OptimalityCheck& check, const Sample& sample,
                    double error, double leniency);
  void allow_for_rounding(const Resolution& resolution, const Sample& sample, double objective_size);
  double allow_gap(const Noise& noise, ConstSpan multipliers) const;

  const Problem& problem_;
  const Scales& scales_;
  double steering_gap_;
  double accepted_gap_;
  Vector slopes_;  // That are allowed.
  double hidden_gain_ = 0;
  double remaining_gain_ = 0;
  double slack_share_ = 1;
  bool is_material_ = false;
  bool is_blunt_ = false;
  bool hides_minimum_ = false;
};

}  // namespace n4mcl::core
