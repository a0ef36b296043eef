// A caller who takes batches and answers them in a random order, and the cases that it is put to.
#pragma once

#include <filesystem>

#include "support/trial.hpp"

namespace n4mcl::testing {

struct Job {
  Model model;
  core::Settings settings;
  Tamper tamper{};
};

// Both methods, with and without gradients, the guard, the check, a pattern, noise and undefined points.
std::vector<Job> varied_jobs();

struct Served : core::Result {
  std::vector<Vector> iterates;
  std::vector<Vector> calls;  // Each is its point, then its need, then 1 if it was for gradients.
  int batches = 0;            // Free calls aside.
};

struct Service {
  int most = 1;
  int stop_at = -1;  // The number of calls after which the simulator says stop.
  std::function<void()> before_call{};
};

Served serve(const Job& job, const Service& service = {});

// Bit for bit, but for the number of simulations that were replayed.
::testing::AssertionResult are_same(const Served& first, const Served& second);

// A folder that lasts as long as the test.
class WithFiles : public ::testing::Test {
 protected:
  WithFiles();
  ~WithFiles() override { std::filesystem::remove_all(folder); }

  Job journalled(Job job) const {
    job.settings.journal = path;
    return job;
  }
  std::string contents() const;
  void write(const std::string& text) const;

  std::string folder;
  std::string path;
};

}  // namespace n4mcl::testing
