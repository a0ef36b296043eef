// What a row of gencost or dclinecost means.
#pragma once

#include "dispatch/cost.hpp"
#include "dispatch/matpower/columns.hpp"

namespace n4mcl::dispatch {

Cost read_cost(const Record& record);

}  // namespace n4mcl::dispatch
