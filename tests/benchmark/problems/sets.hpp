// What a word of the command line stands for: built-in problems, a problem file or a folder of them.
#pragma once

#include <functional>

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

struct ProblemSet {
  std::string name;
  // Problems are made one at a time, so that the memory of a run holds no other.
  std::vector<std::function<Problem()>> makers;
};

// Throws InputError if the name stands for nothing or any of its problems cannot be made.
ProblemSet find_set(const std::string& name);

}  // namespace n4mcl::benchmark
