// What the case reader owes any input, shared by the mutation test and the fuzzer.
#pragma once

#include <algorithm>
#include <string_view>

#include "dispatch/matpower/case_file.hpp"

namespace n4mcl::testing {

enum class Reading { accepted, refused, broken };

inline bool is_sound(const dispatch::Network& network) {
  const auto is_bus = [&](int index) { return index >= 0 && index < std::ssize(network.buses); };
  const auto is_ordered = [](dispatch::Range range) { return range.lower <= range.upper; };
  bool sound = network.base_power > 0 && !network.generators.empty();
  for (const auto& bus : network.buses) sound &= bus.number > 0 && is_ordered(bus.voltage);
  for (const auto& generator : network.generators) {
    sound &= is_bus(generator.bus) && is_ordered(generator.active) && is_ordered(generator.reactive);
  }
  for (const auto& branch : network.branches) {
    sound &= is_bus(branch.from) && is_bus(branch.to) && branch.from != branch.to && branch.tap > 0 &&
             branch.impedance != 0.0 && is_ordered(branch.angle);
  }
  return sound;
}

// Either a sound network, or a refusal in printable ASCII that points into the file.
inline Reading try_reading(std::string_view bytes) {
  try {
    return is_sound(dispatch::parse_case(bytes)) ? Reading::accepted : Reading::broken;
  } catch (const dispatch::CaseError& error) {
    const std::string_view cause = error.what();
    const auto breaks =
        std::count_if(bytes.begin(), bytes.end(), [](char c) { return c == '\n' || c == '\r'; });
    const bool printable =
        std::all_of(cause.begin(), cause.end(), [](char c) { return c >= ' ' && c <= '~'; });
    const bool helpful = printable && !cause.empty() && error.line() >= 0 && error.line() <= breaks + 1;
    return helpful ? Reading::refused : Reading::broken;
  }
}

}  // namespace n4mcl::testing
