#include "linearised/n4mcl0_inequalities.hpp"

#include "linearised/fmclal_descent.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve_inequalities(Iteration& iteration) {
  Domain domain(iteration.context());
  Feasibility feasibility(iteration);
  Ending ending = co_await feasibility.enter(domain);

  Descent descent(iteration);
  descent.resume();
  const Descent::Test no_test;
  while (!ending) {
    const Descent::Progress progress = co_await descent.step(domain, no_test);
    ending = progress.ending;
  }
  co_return *ending;
}

}  // namespace n4mcl::linearised
