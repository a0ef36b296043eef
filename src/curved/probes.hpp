// Directions to try before a verdict, where gradients cannot tell a minimum from a saddle. In scaled
// variables.
#pragma once

#include "curved/lagrangian.hpp"

namespace n4mcl::curved {

// A run that starts on a plane of symmetry never leaves it, and may end on a saddle. This finds a move that
// no step has explored and that the active constraints allow; false if there is none, or so many that one
// says little.
bool find_unexplored_move(const core::Problem& problem, const core::Sample& iterate, const Models& models,
                          const Lagrangian& lagrangian, const Step& step, Span move);

// A violated constraint can have no gradient at its own maximum. These moves, numbered from 0, look for a way
// down: first against the objective's gradient, then with seeded signs, each in both senses.
inline constexpr int scattered_moves = 10;
void find_scattered_move(const Models& models, int number, Span move);

}  // namespace n4mcl::curved
