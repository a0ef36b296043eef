// The optimal power flow of a MATPOWER case, on the model of n4mcl-dispatch.
#pragma once

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

// Throws InputError.
Problem read_network(const std::string& path);

}  // namespace n4mcl::benchmark
