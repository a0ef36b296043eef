// The checks of a call. Each returns a message that names the argument and its value, or nothing.
#pragma once

#include <string>

#include "core/problem.hpp"

namespace n4mcl::run {

// An entry asks this before it reads the caller's arrays. It uses no floating-point arithmetic.
std::string check_sizes(int variables, int inequalities, int equalities, bool has_pattern = false,
                        core::Language language = core::Language::fortran77);

std::string check_call(const core::Problem& problem, const core::Settings& settings);

// Gives a checked problem the form the methods expect: every vector at full length, infinities for missing
// bounds, and the start within the bounds.
void complete(core::Problem& problem, const core::Settings& settings);

}  // namespace n4mcl::run
