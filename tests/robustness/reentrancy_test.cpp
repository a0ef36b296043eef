// Runs that overlap take the very steps of runs that do not.
#include <deque>
#include <thread>

#include "robustness/both_methods.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

class Reentrancy : public ::testing::Test {
 protected:
  // Eight jobs: each variant of each method.
  Reentrancy() {
    for (const Method method : {Method::curved, Method::linearised}) {
      for (core::Settings settings : variants_of(settings_for(method))) {
        settings.verbosity = 3;
        settings.iteration_limit = 10;
        const Model model =
            random_model({.equalities = static_cast<int>(jobs.size() % 2)}, jobs.size()).model;
        jobs.push_back({model, settings, solve(model, settings)});
      }
    }
  }

  struct Job {
    void expect_same(const Outcome& outcome) const {
      EXPECT_TRUE(outcome.points == serial.points && outcome.multipliers == serial.multipliers &&
                  outcome.log == serial.log);
    }
    void run() const { expect_same(solve(model, settings)); }

    Model model;
    core::Settings settings;
    Outcome serial;
  };

  std::vector<Job> jobs;
};

TEST_F(Reentrancy, Nested) {
  for (const Job& outer : jobs) {
    outer.expect_same(solve(outer.model, outer.settings, [&](core::Exchange&, int call) {
      if (call <= static_cast<int>(jobs.size())) jobs[call - 1].run();
    }));
  }
}

TEST_F(Reentrancy, Interleaved) {
  std::deque<Trial> trials;
  for (const Job& job : jobs) trials.emplace_back(job.model, job.settings);
  for (std::vector<Trial*> waiting{nullptr}; !waiting.empty();) {
    waiting.clear();
    for (Trial& trial : trials) {
      if (trial.advance()) waiting.push_back(&trial);
    }
    for (Trial* const trial : waiting) trial->answer();
  }
  for (std::size_t k = 0; k < jobs.size(); ++k) jobs[k].expect_same(trials[k].conclude());
}

TEST_F(Reentrancy, EightThreads) {
  std::vector<std::thread> threads;
  threads.reserve(jobs.size());
  for (std::size_t first = 0; first < jobs.size(); ++first) {
    threads.emplace_back([this, first] {
      for (std::size_t k = 0; k < 3; ++k) jobs[(first + k) % jobs.size()].run();
    });
  }
  for (std::thread& thread : threads) thread.join();
}

TEST_F(Reentrancy, ARunMayMoveFromThreadToThread) {
  const Job& job = jobs.front();
  Trial trial(job.model, job.settings);
  for (bool is_running = true; is_running;) {
    std::thread([&] { is_running = trial.advance(); }).join();
    if (is_running) trial.answer();
  }
  job.expect_same(trial.conclude());
}

}  // namespace
}  // namespace n4mcl::testing
