// Directions along which to probe near a point. They are in units of `sizes`, one a variable, and leave alone
// a variable whose size is zero.
#pragma once

#include <optional>

#include "core/sample.hpp"
#include "core/scales.hpp"

namespace n4mcl::core {

// Leads into the feasible set, even from a vertex: the points x + t sizes (axis + v) satisfy the bounds and
// the linearised inequalities for 0 <= t <= reach and |v| <= radius.
struct InwardCone {
  Vector axis;  // Its entries are at most 1.
  double radius;
};

// Nothing if the inequalities leave no such room.
std::optional<InwardCone> inward_cone(const Problem& problem, const Sample& sample,
                                      const Gradients& gradients, ConstSpan sizes, double reach);

// These two move every variable by a different amount, so that no error in a gradient cancels, and are in the
// caller's units. The first heads for each variable's farther bound.
Vector generic_direction(const Problem& problem, ConstSpan x, ConstSpan sizes);
Vector generic_direction(const InwardCone& cone, ConstSpan sizes);

}  // namespace n4mcl::core
