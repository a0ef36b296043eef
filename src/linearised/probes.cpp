#include "linearised/probes.hpp"

#include "core/seeded_generator.hpp"

namespace n4mcl::linearised {

core::Task<bool> probe_around(Iteration& iteration, double radius, const Criterion& is_wanted) {
  const core::Context& context = iteration.context();
  constexpr int most_probes = 16;
  std::minstd_rand generator = core::seeded_generator(context.counts.iterations);
  core::Sample probe(context.problem);
  for (int count = 0; count < most_probes; ++count) {
    for (int variable = 0; variable < context.problem.variables; ++variable) {
      const double reach = radius * context.monitor.scales()[variable];
      const double low = std::max(iteration.point().x[variable] - reach, context.problem.lower[variable]);
      const double high = std::min(iteration.point().x[variable] + reach, context.problem.upper[variable]);
      probe.x[variable] = low + (high - low) * static_cast<double>(generator()) / std::minstd_rand::max();
    }
    probe.forget();
    const bool is_defined = co_await context.channel.evaluate(probe);
    if (!is_defined || !is_wanted(probe)) continue;
    const bool is_reached = co_await iteration.jump_to(probe);
    if (is_reached) co_return true;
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
