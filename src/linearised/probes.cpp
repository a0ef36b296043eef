#include "linearised/probes.hpp"

#include <random>

namespace n4mcl::linearised {

core::Task<bool> probe_around(Iteration& iteration, const Criterion& is_better) {
  const core::Context& context = iteration.context();
  const core::Problem& problem = context.problem;
  constexpr int probes_per_radius = 16;
  std::minstd_rand generator;  // The standard fixes its sequence.
  core::Sample probe(problem);
  for (const double radius : {1e-2, 1e-1, 1.0}) {
    for (int count = 0; count < probes_per_radius; ++count) {
      for (int variable = 0; variable < problem.variables; ++variable) {
        const double draw = 2.0 * static_cast<double>(generator()) / std::minstd_rand::max() - 1;
        probe.x[variable] =
            iteration.point().x[variable] + radius * draw * context.monitor.scales()[variable];
      }
      probe.forget();
      bool is_found = co_await context.channel.evaluate(probe);
      if (!is_found || !is_better(probe)) continue;
      is_found = co_await iteration.jump_to(probe);
      if (!is_found) continue;
      co_await context.monitor.accept(iteration.point());
      co_return true;
    }
  }
  co_return false;
}

bool concede(const core::Context& context, std::span<const int> inequalities, Domain& domain) {
  bool any = false;
  for (const int inequality : inequalities) {
    if (context.monitor.allowance(inequality) > 0 || !context.monitor.concede(inequality)) continue;
    domain.upper[inequality] = context.monitor.allowance(inequality);
    context.log.line(core::Detail::steps, "    inequality %d leaves no interior", inequality);
    any = true;
  }
  return any;
}

}  // namespace n4mcl::linearised
