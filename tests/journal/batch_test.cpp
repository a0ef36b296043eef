// Batches change when points are simulated, and nothing else.
#include "journal/caller.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

std::vector<Vector> sorted(std::vector<Vector> calls) {
  std::ranges::sort(calls);
  return calls;
}

Job wide_job() {
  Job job{random_model({.variables = 12}, 3).model, settings_for(Method::curved)};
  job.settings.differences = core::Differences::forward;
  return job;
}

TEST(Batches, GiveTheSerialResultAtAnySizeAndInAnyOrder) {
  for (const Job& job : varied_jobs()) {
    const Served serial = serve(job);
    for (const int most : {2, 5, 100}) {
      const Served batched = serve(job, {.most = most});
      EXPECT_TRUE(are_same(batched, serial)) << most;
      EXPECT_TRUE(std::ranges::includes(sorted(batched.calls), sorted(serial.calls)));
      if (!job.tamper && job.model.noise == 0) {
        EXPECT_EQ(batched.calls.size(), serial.calls.size()) << most << ' ' << serial.message;
      }
    }
  }
}

TEST(Batches, HoldAWholeGradientWithTheGuardToo) {
  for (const bool is_guarded : {false, true}) {
    Job job = wide_job();
    job.settings.guard_objective = is_guarded;
    const Served served = serve(job, {.most = 100});
    EXPECT_EQ(served.status, core::Status::converged);
    EXPECT_LT(4 * served.batches, served.counts.simulations) << is_guarded;
  }
}

TEST(Batches, HoldTheDerivativeCheck) {
  Job job = wide_job();
  job.settings.differences = core::Differences::none;
  const Served unchecked = serve(job, {.most = 100});
  job.settings.check_derivatives = true;
  const Served checked = serve(job, {.most = 100});
  EXPECT_GE(checked.counts.simulations, unchecked.counts.simulations + 4 * 12);
  EXPECT_LE(checked.batches, unchecked.batches + 6);
}

TEST(Batches, KeepWithinTheLimitOnSimulations) {
  for (const bool is_guarded : {false, true}) {
    for (int limit = 1; limit < 150; limit += 7) {
      Job job = wide_job();
      job.settings.guard_objective = is_guarded;
      job.settings.simulation_limit = limit;
      const Served batched = serve(job, {.most = 100});
      EXPECT_TRUE(are_same(batched, serve(job)));
      EXPECT_LE(linalg::length(batched.calls), limit);
    }
  }
}

using BatchesWithAJournal = WithFiles;

TEST_F(BatchesWithAJournal, AStopKeepsTheAnswersThatWereIn) {
  const Served whole = serve(wide_job());
  const Served stopped = serve(journalled(wide_job()), {.most = 100, .stop_at = 25});
  EXPECT_EQ(stopped.status, core::Status::stopped);
  EXPECT_EQ(stopped.calls.size(), 25U);
  const Served resumed = serve(journalled(wide_job()));
  EXPECT_TRUE(are_same(resumed, whole));
  EXPECT_EQ(resumed.counts.replayed, 25);
}

}  // namespace
}  // namespace n4mcl::testing
