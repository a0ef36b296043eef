// Compares the simulator's gradients with its values. Probes obey the bounds and the guard, and what is found
// goes to the simulator's findings.
#pragma once

#include "core/linear_functions.hpp"
#include "core/scales.hpp"

namespace n4mcl::core {

// Entry by entry, at about four calls a variable. Names the worst entry.
// Given a pattern, it looks only at the entries which that omits.
Task<> check_every_entry(Simulator& simulator, const Scales& scales, const Sample& sample,
                         const Gradients& gradients, FunctionRange functions,
                         const Pattern* only_omitted = nullptr);

// Along one line, at about four calls. If a function fails, its entry is looked for where that is affordable.
Task<> check_briefly(Simulator& simulator, const Scales& scales, const Sample& sample,
                     const Gradients& gradients);

// Shows the linear functions one point at about this distance, relative to the variables' sizes, or nearer if
// need be; false if none could be evaluated. The gradients are read only for a linear objective under the
// guard.
Task<bool> probe_linear_functions(Simulator& simulator, const Scales& scales, LinearFunctions& linear,
                                  const Sample& sample, const Gradients& gradients, double distance);

}  // namespace n4mcl::core
