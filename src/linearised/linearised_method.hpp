// The entry of the linearised method.
#pragma once

#include "core/monitor.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve(core::Context& context, core::Sample& start, core::Gradients& gradients);

}  // namespace n4mcl::linearised
