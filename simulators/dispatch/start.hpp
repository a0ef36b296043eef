// Voltages to start from. Level ones would drive huge flows through every phase shifter and every transformer
// off its nominal tap, so these are the ones that drive the least.
#pragma once

#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

struct StartingVoltages {
  std::vector<double> angles;  // One a bus.
  std::vector<double> magnitudes;
};

StartingVoltages starting_voltages(const Network& network);

}  // namespace n4mcl::dispatch
