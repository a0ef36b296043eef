// The trust region |d_j| <= radius, in scales, within which the models are believed.
#pragma once

#include "curved/merit.hpp"

namespace n4mcl::curved {

class TrustRegion {
 public:
  double radius() const { return radius_; }
  // Whether a rejected trial has set the radius, and no step since has shown the merit to be straight.
  bool follows_a_rejection() const { return follows_a_rejection_; }
  // A hundredth of the merit's slope along the last step. Over the radius, it is a curvature too small to
  // have held that step back.
  double flattest() const { return flattest_; }
  // Whether the last step gained more than its slope promised.
  bool is_concave() const { return is_concave_; }

  void reset(double radius) { radius_ = radius; }
  void stretch(double factor) { radius_ *= factor; }
  void shrink_to(double radius);
  // Makes room for several such moves.
  void admit(ConstSpan move);
  // After a step that was accepted with this fall of the merit, at this trial of its search.
  void follow(ConstSpan move, double fall, const Merit& merit, int trial, bool was_shortened);

 private:
  double radius_ = 1;
  double flattest_ = linalg::infinity;
  bool follows_a_rejection_ = false;
  bool is_concave_ = false;
};

}  // namespace n4mcl::curved
