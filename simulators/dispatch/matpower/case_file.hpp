// Reads MATPOWER case files, version 2. Both functions throw a CaseError for what they cannot honour.
#pragma once

#include <string>
#include <string_view>

#include "dispatch/matpower/case_error.hpp"
#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

Network parse_case(std::string_view bytes);
Network read_case_file(const std::string& path);

}  // namespace n4mcl::dispatch
