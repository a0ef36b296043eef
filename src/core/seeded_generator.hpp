// Pseudo-random numbers for probes. The standard fixes this generator's sequence, so runs repeat.
#pragma once

#include <random>

namespace n4mcl::core {

// Seeds count from 0.
inline std::minstd_rand seeded_generator(int seed) {
  std::minstd_rand generator(static_cast<unsigned>(seed) + 1);
  generator.discard(2);  // From a small seed the first draws are small too.
  return generator;
}

}  // namespace n4mcl::core
