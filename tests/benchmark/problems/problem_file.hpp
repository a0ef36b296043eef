// The problem-file format of docs/benchmarks.md. Both functions throw InputError, naming file and line.
#pragma once

#include <string_view>

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

Problem read_problem(const std::string& path);

// `path` serves for messages, and for the problem's name if the text gives none.
Problem parse_problem(std::string_view text, const std::string& path);

}  // namespace n4mcl::benchmark
