#include "linearised/probes.hpp"

#include "core/scatter.hpp"

namespace n4mcl::linearised {

core::Task<bool> probe_around(Iteration& iteration, double radius, const Criterion& is_wanted) {
  const core::Context& context = iteration.context();
  constexpr int most_probes = 16;
  const core::Vector centre = iteration.point().x;
  core::Sample probe(context.problem);
  core::Simulator& simulator = context.channel.simulator();
  core::Announcement announcement(simulator.lookahead(), centre);
  std::minstd_rand generator = core::seeded_generator(context.counts.iterations);
  std::minstd_rand rehearsal = generator;
  for (int count = 0; announcement.is_wanted() && count < most_probes; ++count) {
    core::scatter(context.problem, context.monitor.scales(), centre, radius, rehearsal, probe);
    announcement.add(probe.x, simulator.all_functions());
  }
  for (int count = 0; count < most_probes; ++count) {
    core::scatter(context.problem, context.monitor.scales(), centre, radius, generator, probe);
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
