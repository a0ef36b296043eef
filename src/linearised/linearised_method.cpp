#include "linearised/linearised_method.hpp"

#include "linearised/n4mcl0_inequalities.hpp"
#include "linearised/n4mcl1_band.hpp"
#include "linearised/sign_search.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve(core::Context& context, core::Sample& start, core::Gradients& gradients) {
  Iteration iteration(context, start, gradients);
  if (context.problem.equalities == 0) co_return co_await solve_inequalities(iteration);
  if (context.settings.sign_search) {
    const Ending ending = co_await search_signs(iteration);
    if (ending) co_return *ending;
  }
  co_return co_await solve_in_bands(iteration);
}

}  // namespace n4mcl::linearised
