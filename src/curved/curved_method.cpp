#include "curved/curved_method.hpp"

namespace n4mcl::curved {

// Not written yet: it takes no step, and says so.
core::Task<core::Status> solve(core::Context& /*context*/, core::Sample& /*start*/,
                               core::Gradients& /*gradients*/) {
  co_return core::Status::stalled;
}

}  // namespace n4mcl::curved
