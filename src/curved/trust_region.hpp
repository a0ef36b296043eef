// The box, in scales, within which the models are believed.
#pragma once

#include "curved/merit.hpp"

namespace n4mcl::curved {

class TrustRegion {
 public:
  double radius() const { return radius_; }
  // Whether a rejected trial has set the radius, and no step since has shown the merit to be straight.
  bool has_met_resistance() const { return has_met_resistance_; }
  // A curvature that would have let the last step reach far beyond the radius.
  double flattest() const { return flattest_; }
  // Whether the last step gained more than its slope promised.
  bool is_concave() const { return is_concave_; }

  void reset(double radius) { radius_ = radius; }
  void stretch(double factor) { radius_ *= factor; }
  void resist(double radius);
  // Makes room for several such moves.
  void admit(ConstSpan move);
  // After a step that was accepted with this fall of the merit, at this trial of its search.
  void follow(ConstSpan move, double fall, const Merit& merit, int trial, bool was_shortened);

 private:
  double radius_ = 1;
  double flattest_ = linalg::infinity;
  bool has_met_resistance_ = false;
  bool is_concave_ = false;
};

}  // namespace n4mcl::curved
