#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

std::vector<std::optional<double>> island_angles(const Network& network) {
  std::vector<std::vector<std::pair<int, double>>> neighbours(network.buses.size());
  for (const Branch& branch : network.branches) {
    neighbours[branch.from].emplace_back(branch.to, -branch.shift);
    neighbours[branch.to].emplace_back(branch.from, branch.shift);
  }
  std::vector<std::optional<double>> angles;
  std::vector<int> reached;
  for (const Bus& bus : network.buses) {
    if (bus.reference_angle) reached.push_back(angles.size());
    angles.push_back(bus.reference_angle);
  }
  for (size_t next = 0; next < reached.size(); ++next) {
    const int bus = reached[next];
    for (const auto& [neighbour, shift] : neighbours[bus]) {
      if (angles[neighbour]) continue;
      angles[neighbour] = *angles[bus] + shift;
      reached.push_back(neighbour);
    }
  }
  return angles;
}

}  // namespace n4mcl::dispatch
