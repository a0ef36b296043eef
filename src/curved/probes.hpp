// Moves to try before a verdict, where gradients cannot tell that a point is a minimum. In scaled variables.
#pragma once

#include "curved/lagrangian.hpp"

namespace n4mcl::curved {

class Probes {
 public:
  Probes(const core::Problem& problem, const core::Sample& iterate, const Models& models);

  // Each leaves its move in move(). The first two take the step at a stationary point, and may find none.

  // A variable that starts at zero may be in units so small that its slope passes for none. This moves those
  // whose slope is what it was at the start and is balanced by nothing, far enough to gain `gain`.
  bool find_neglected_move(const Step& step, double gain);
  // A run that starts on a plane of symmetry never leaves it, and may end on a saddle. This move is one that
  // no step has explored and that the active constraints allow.
  bool find_unexplored_move(const Lagrangian& lagrangian, const Step& step);
  // A violated constraint can have no gradient at its own maximum. These moves, numbered from 0, look for a
  // way down: first against the objective's gradient, then with seeded signs, each in both senses.
  static constexpr int scattered_moves = 10;
  void find_scattered_move(int number);

  ConstSpan move() const { return move_; }
  // Keeps the first gradient of the objective that the models have, for find_neglected_move.
  void note_gradient();

 private:
  bool binds(const Step& step, int index) const;

  const core::Problem& problem_;
  const core::Sample& iterate_;
  const Models& models_;
  Vector move_;
  Vector first_gradient_;  // Without scales, which may change.
};

}  // namespace n4mcl::curved
