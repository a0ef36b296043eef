// What was found wrong with a simulator, in the words of the interface that called it.
#pragma once

#include <string>

#include "core/findings.hpp"
#include "core/problem.hpp"

namespace n4mcl::run {

std::string describe_failure(const core::Problem& problem, const core::Failure& failure);
std::string describe_gradient(const core::Problem& problem, const core::Discrepancy& wrong);
// A function that is marked linear and is not.
std::string describe_mark(const core::Problem& problem, const core::Discrepancy& belied);

}  // namespace n4mcl::run
