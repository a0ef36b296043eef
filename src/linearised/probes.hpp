// A look at a few points round x, for where first derivatives say that nothing can be done. At a maximum or
// saddle of the violation, or where a constraint has no gradient, they are wrong.
#pragma once

#include <functional>

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

using Criterion = std::function<bool(const core::Sample&)>;

// Ends an iteration on the first probe that meets the criterion, if one does. The radius is in scales.
core::Task<bool> probe_around(Iteration& iteration, double radius, const Criterion& is_wanted);

// For inequalities that leave no room inside them at x: whether the monitor lets any more of them be met to
// the tolerance on equalities. If so the domain is widened to that.
bool concede(const core::Context& context, std::span<const int> inequalities, Domain& domain);

}  // namespace n4mcl::linearised
