// What the values can show of the Lagrangian at a point: its noise, its curvature in each variable, and the
// error of its slopes. Steps of differences and the stopping test are both made from these.
#pragma once

#include "core/differences/noise.hpp"
#include "core/scales.hpp"

namespace n4mcl::core {

// How one variable's slopes were found. Those of a function err by amplification * (its noise) + truncation *
// (its curvature in the variable).
struct SlopeQuality {
  double amplification = 0;
  double truncation = 0;
};

class Resolution {
 public:
  Resolution(const Problem& problem, const Scales& scales, const Noise& noise);

  // The second derivative of each function in each variable, one row a function. A method with models keeps
  // the first up to date, and central differences give the second, which prevails in the variables that it
  // covers.
  Gradients& modelled_curvatures() { return modelled_; }
  Gradients& measured_curvatures() { return measured_; }
  bool has_models() const { return modelled_.rows() > 0; }
  bool knows_curvature(int variable) const { return has_models() || is_measured_[variable] != 0; }
  void note_slopes(int variable, SlopeQuality quality, bool is_curvature_measured);
  ConstSpan amplifications() const { return amplifications_; }

  // Weighs the functions by these multipliers, ordered as DUAL, or by the last ones if there are none.
  void weigh(const Sample& sample, const Gradients& gradients, ConstSpan multipliers);
  bool is_weighed() const { return is_weighed_; }
  // Of each function in the Lagrangian.
  ConstSpan weights() const { return weights_; }

  // The error in a value of the Lagrangian, without and with the rounding of double precision.
  double noise() const { return noise_level_; }
  double error() const { return error_; }
  // The same for the last weights, at a point nearby.
  double error_at(const Sample& sample) const;
  // The largest share of its own variation by which the value of a constraint errs.
  double constraint_share() const { return constraint_share_; }

  // Never zero: where none is known, a curvature is assumed that matches the slopes.
  double curvature(int variable) const { return curvatures_[variable]; }
  // The same, but no more than the objective's own where it has a model.
  Vector objective_curvatures() const;
  ConstSpan slope_errors() const { return slope_errors_; }
  // Whether differences have measured a curvature in it well above their errors.
  bool is_bending_seen(int variable) const;
  // Whether a bound holds the variable by much more than the error of its slope.
  bool is_held(int variable) const;
  double bound_multiplier(int variable) const { return std::abs(bound_multipliers_[variable]); }
  // What a move of the variable alone gains from this slope.
  double gain_of(int variable, double slope) const;
  // The largest over one step, among the variables that no bound holds and that bend by more than this over
  // their size.
  double second_difference(double least_bending) const;
  // The most that the Lagrangian is seen to change, beyond its errors, over the size of one variable.
  double variation() const { return variation_; }

 private:
  double weight(int function) const { return std::abs(weights_[function]); }
  double weigh_errors(const Sample& sample, const Gradients& gradients);
  double curvature_error(int variable) const;
  void find_variation();
  void find_slope_errors(double slope);
  void add_curvatures(const Gradients& curvatures, bool are_measured);

  const Problem& problem_;
  const Scales& scales_;
  const Noise& noise_;
  Gradients modelled_;
  Gradients measured_;
  std::vector<char> is_measured_;
  Vector amplifications_;
  Vector truncations_;
  Vector weights_;
  Vector bound_multipliers_;
  Vector sizes_;
  Vector curvatures_;
  Vector slope_errors_;
  double noise_level_ = 0;
  double cancellation_ = 1;
  double rounding_ = 0;
  double error_ = 0;
  double constraint_share_ = 0;
  double variation_ = 0;
  bool is_weighed_ = false;
};

}  // namespace n4mcl::core
