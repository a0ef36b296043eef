// The verdict in words.
#pragma once

#include "core/findings.hpp"
#include "core/result.hpp"

namespace n4mcl::run {

// Fills in the message of a result that holds its point, and the function and variable to blame.
void explain(const core::Problem& problem, const core::Settings& settings, const core::Findings& findings,
             core::Result& result);

}  // namespace n4mcl::run
