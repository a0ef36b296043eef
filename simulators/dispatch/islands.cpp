#include "dispatch/islands.hpp"

#include <algorithm>

namespace n4mcl::dispatch {
namespace {

// Carries the angles of reference buses along the branches, breadth first.
class AngleSpread {
 public:
  explicit AngleSpread(const Network& network)
      : neighbours_(network.buses.size()), angles_(network.buses.size()) {
    for (const Branch& branch : network.branches) {
      neighbours_[branch.from].emplace_back(branch.to, -branch.shift);
      neighbours_[branch.to].emplace_back(branch.from, branch.shift);
    }
    for (int bus = 0; bus < std::ssize(network.buses); ++bus) {
      if (const std::optional<double>& angle = network.buses[bus].reference_angle) reach(bus, *angle);
    }
    spread();
  }

  const std::vector<std::optional<double>>& angles() const { return angles_; }

  void add_reference(int bus, double angle) {
    reach(bus, angle);
    spread();
  }

 private:
  void reach(int bus, double angle) {
    angles_[bus] = angle;
    queue_.emplace_back(bus, angle);
  }

  void spread() {
    for (; next_ < queue_.size(); ++next_) {
      const auto [bus, angle] = queue_[next_];
      for (const auto& [neighbour, shift] : neighbours_[bus]) {
        if (!angles_[neighbour]) reach(neighbour, angle + shift);
      }
    }
  }

  std::vector<std::vector<std::pair<int, double>>> neighbours_;  // with the shift on the way to each
  std::vector<std::optional<double>> angles_;
  std::vector<std::pair<int, double>> queue_;
  std::size_t next_ = 0;
};

// The buses that may serve as a reference, best first.
std::vector<int> candidates(const Network& network) {
  std::vector<const Generator*> largest_first;
  largest_first.reserve(network.generators.size());
  for (const Generator& generator : network.generators) largest_first.push_back(&generator);
  std::stable_sort(largest_first.begin(), largest_first.end(),
                   [](const Generator* a, const Generator* b) { return a->active.upper > b->active.upper; });
  std::vector<int> buses;
  buses.reserve(largest_first.size() + network.buses.size());
  for (const Generator* generator : largest_first) buses.push_back(generator->bus);
  for (int bus = 0; bus < std::ssize(network.buses); ++bus) {
    if (network.buses[bus].demand != 0.0) buses.push_back(bus);
  }
  return buses;
}

void keep_buses_with_angles(Network& network, const std::vector<std::optional<double>>& angles) {
  std::vector<Bus> kept;
  std::vector<int> new_index(angles.size());
  for (std::size_t bus = 0; bus < angles.size(); ++bus) {
    new_index[bus] = kept.size();
    if (angles[bus]) kept.push_back(network.buses[bus]);
  }
  network.buses = std::move(kept);
  std::erase_if(network.branches, [&](const Branch& branch) { return !angles[branch.from]; });
  for (Branch& branch : network.branches) {
    branch.from = new_index[branch.from];
    branch.to = new_index[branch.to];
  }
  for (Generator& generator : network.generators) generator.bus = new_index[generator.bus];
}

}  // namespace

std::vector<std::optional<double>> island_angles(const Network& network) {
  return AngleSpread(network).angles();
}

void settle_islands(Network& network) {
  AngleSpread spread(network);
  for (const int bus : candidates(network)) {
    if (spread.angles()[bus]) continue;
    network.buses[bus].reference_angle = 0;
    spread.add_reference(bus, 0);
  }
  keep_buses_with_angles(network, spread.angles());
}

}  // namespace n4mcl::dispatch
