// Storage that runs out, storage that is given back, and storage that is not needed.
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "qp/solver.hpp"
#include "robustness/both_methods.hpp"
#include "robustness/counted_new.hpp"

#if defined(__SANITIZE_ADDRESS__)
#define N4MCL_HAS_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define N4MCL_HAS_ADDRESS_SANITIZER
#endif
#endif

namespace n4mcl::testing {
namespace {

using core::Status;

class Memory : public BothMethods {
 protected:
  Memory() { settings.tolerance = 1e-2; }
};
N4MCL_FOR_BOTH_METHODS(Memory);

bool watched_advance(Trial& trial) {
  heap.is_watched = true;
  const bool is_running = trial.advance();
  heap.is_watched = false;
  return is_running;
}

// False once the run needs no more than `first` allocations.
bool survives_failures(const core::Settings& settings, long first, long last) {
  heap = {.live = heap.live, .first_failure = first, .last_failure = last};
  Trial trial(small_mixed_model(), settings);
  while (watched_advance(trial)) trial.answer();
  const Outcome outcome = trial.conclude();
  if (heap.requests <= first) return false;
  // A stable sort does without the storage that it asks for.
  EXPECT_TRUE(outcome.status == Status::converged ||
              ends_as(outcome, Status::out_of_memory, "Out of memory"));
  EXPECT_TRUE(outcome.counts.simulations == 0 || !std::isnan(outcome.violation)) << "the best point was lost";
  return true;
}

TEST_P(Memory, EveryAllocationMayFailOnceOrForGood) {
  for (const core::Settings& variant : variants_of(settings)) {
    const long live = heap.live;
    long first = 0;
    while (survives_failures(variant, first, first % 2 == 0 ? first : LONG_MAX)) ++first;
    EXPECT_GT(first, 10);
    EXPECT_EQ(heap.live, live);
  }
}

TEST_P(Memory, ARunAbandonedOrStoppedAtAnyCallLeaksNothing) {
  settings.guard_objective = true;
  settings.differences = core::Differences::forward;
  const std::size_t calls = solve(disc(), settings).points.size();
  const long live = heap.live;
  for (std::size_t last = 0; last < calls; ++last) {
    for (const bool is_stopped : {false, true}) {
      Trial trial(disc(), settings);
      for (std::size_t call = 0; trial.advance() && call < last; ++call) trial.answer();
      trial.exchange().answer = 0;
      EXPECT_FALSE(is_stopped && trial.advance());
    }
    ASSERT_EQ(heap.live, live);
  }
}

TEST(CurvedMemory, ASettledIterationOfTheCurvedMethodAllocatesNothing) {
  constexpr int settling = 12;
  Trial trial(
      Model(
          {-1.2, 1, -1.2, 1}, 1, 1,
          [](Point x) -> Values {
            Dual sum = 0;
            for (int k = 0; k < 3; ++k) sum += 1e4 * square(x[k + 1] - square(x[k])) + square(1 - x[k]);
            return {sum, square(x[0]) + square(x[1]) + square(x[2]) - 4, x[3] - square(x[2]) - 0.001 * x[0]};
          }),
      settings_for(Method::curved));
  heap = {.live = heap.live};
  for (long before = 0; watched_advance(trial); before = heap.requests) {
    EXPECT_TRUE(trial.iterations() <= settling || heap.requests == before)
        << "in iteration " << trial.iterations();
    trial.answer();
  }
  EXPECT_GT(trial.iterations(), settling + 3);
}

// Caps the address space at what the process has now and half a gigabyte.
class MemoryCap {
 public:
  MemoryCap() {
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    getrlimit(RLIMIT_AS, &original_);
    const rlimit capped{pages * sysconf(_SC_PAGESIZE) + (1 << 29), original_.rlim_max};
    is_set_ = pages > 0 && setrlimit(RLIMIT_AS, &capped) == 0;
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &original_); }
  bool is_set() const { return is_set_; }

 private:
  rlimit original_{};
  bool is_set_;
};

TEST_P(Memory, StorageThatCannotBeHadIsRefusedBeforeAnySimulation) {
#ifdef N4MCL_HAS_ADDRESS_SANITIZER
  GTEST_SKIP() << "AddressSanitizer aborts where malloc would fail";
#endif
  const MemoryCap cap;
  if (!cap.is_set()) GTEST_SKIP() << "the address space cannot be capped here";
  const Outcome outcome = solve(Model(Vector(15'000), 15'000, 0, {}), settings);
  EXPECT_TRUE(ends_as(outcome, Status::out_of_memory, "N = 15000"));
  EXPECT_TRUE(outcome.points.empty());
}

// Minimises the sum of (x - 2)^2 subject to x^2 <= 1 for each x. One table of N by M would take 7 GB.
TEST(CurvedMemory, WithAPatternGrowsWithTheNonzeros) {
#ifdef N4MCL_HAS_ADDRESS_SANITIZER
  GTEST_SKIP() << "AddressSanitizer aborts where malloc would fail";
#endif
  constexpr int size = 30'000;
  if (qp::lacks_sparse_algebra(size)) GTEST_SKIP() << "this build lacks Eigen";
  const MemoryCap cap;
  if (!cap.is_set()) GTEST_SKIP() << "the address space cannot be capped here";
  core::Problem problem = Model(Vector(size, 0.5), size, 0, {}).problem;
  core::Pattern& pattern = problem.pattern;
  pattern.end_row();
  for (int entry = 0; entry < 2 * size; ++entry) {
    pattern.variables.push_back(entry % size);
    if (entry >= size - 1) pattern.end_row();
  }
  pattern.objective_support.assign(pattern.row(0).begin(), pattern.row(0).end());
  run::Run run(problem, settings_for(Method::curved), {});
  while (run.advance()) {
    core::Exchange& exchange = run.exchange();
    exchange.values[0] = 0;
    for (int k = 0; k < size; ++k) {
      const double x = exchange.x[k];
      exchange.values[0] += (x - 2) * (x - 2);
      exchange.values[1 + k] = x * x - 1;
      exchange.gradient(0)[k] = 2 * (x - 2);
      exchange.gradient(1 + k)[0] = 2 * x;
    }
  }
  EXPECT_EQ(run.result().status, Status::converged) << run.result().message;
  EXPECT_NEAR(run.result().values[0], size, 1e-6 * size);
}

}  // namespace
}  // namespace n4mcl::testing
