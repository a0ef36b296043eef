// What one row of each table means. The rows' links to buses are left to the caller.
#pragma once

#include <array>

#include "dispatch/matpower/columns.hpp"
#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

// A bus in service, or nothing for an isolated one.
std::optional<Bus> read_bus(const Record& record, double base_power);
Generator read_generator(const Record& record, double base_power);
Branch read_branch(const Record& record, double base_power);
DcLine read_dc_losses(const Record& record, double base_power);
std::array<Generator, 2> read_dc_terminals(const Record& record, double base_power);  // from, to

}  // namespace n4mcl::dispatch
