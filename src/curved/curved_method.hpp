// The entry of the curved method.
#pragma once

#include "core/monitor.hpp"

namespace n4mcl::curved {

core::Task<core::Status> solve(core::Context& context, core::Sample& start, core::Gradients& gradients);

}  // namespace n4mcl::curved
