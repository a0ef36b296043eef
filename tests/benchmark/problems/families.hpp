// Three problems that can be had at any even number of variables.
#pragma once

#include <string_view>

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

bool is_family(std::string_view name);

// `family` is "beam", "chain" or "balls". Throws InputError for a size that the family does not have.
Problem family_member(std::string_view family, int variables);

}  // namespace n4mcl::benchmark
