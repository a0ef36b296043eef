// An island is a set of buses that branches join. DC lines tie no angles, so they join none.
#pragma once

#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

// For each bus, the angle of a reference bus that its island holds, if there is one, turned by the phase
// shifts on a path from there.
std::vector<std::optional<double>> island_angles(const Network& network);

// Gives each island without a reference one, at angle 0: the bus of its largest generator, or else its first
// with a demand. An island with neither is dead, and is taken out.
void settle_islands(Network& network);

}  // namespace n4mcl::dispatch
