// Independent jobs on several threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

#include "api/boundary.hpp"

namespace n4mcl::api {

// Calls job(0) to job(count - 1), which do not throw. The calling thread takes part, so a single job is its
// own, and so are all of them if the system has no thread to give.
template <class Job>
void run_side_by_side(int count, int threads, const Job& job) {
  std::atomic<int> next = 0;
  const auto work = [&] {
    for (int index = next++; index < count; index = next++) job(index);
  };
  std::vector<std::jthread> helpers;
  for (int helper = 1; helper < std::min(count, threads); ++helper) {
    if (!completes([&] { helpers.emplace_back(work); })) break;
  }
  work();
}

}  // namespace n4mcl::api
