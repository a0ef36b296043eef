#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

std::vector<std::optional<double>> island_angles(const Network& network) {
  std::vector<std::vector<int>> neighbours(network.buses.size());
  for (const Branch& branch : network.branches) {
    neighbours[branch.from].push_back(branch.to);
    neighbours[branch.to].push_back(branch.from);
  }
  std::vector<std::optional<double>> angles;
  std::vector<int> reached;
  for (const Bus& bus : network.buses) {
    if (bus.reference_angle) reached.push_back(angles.size());
    angles.push_back(bus.reference_angle);
  }
  for (size_t next = 0; next < reached.size(); ++next) {
    const int bus = reached[next];
    for (const int neighbour : neighbours[bus]) {
      if (angles[neighbour]) continue;
      angles[neighbour] = angles[bus];
      reached.push_back(neighbour);
    }
  }
  return angles;
}

}  // namespace n4mcl::dispatch
