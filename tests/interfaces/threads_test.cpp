// Threads and batches through the C++ header, and so through the C functions.
#include <gtest/gtest.h>
#include <unistd.h>

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <n4mcl/n4mcl.hpp>
#include <thread>

namespace n4mcl {
namespace {

constexpr int variables = 9;

// The point of the unit ball nearest to (1, 2, ...). It fills everything, whatever is asked.
void simulate(Request& request) {
  request.values()[0] = 0;
  request.values()[1] = -1;
  for (int k = 0; k < variables; ++k) {
    const double x = request.x()[k];
    request.values()[0] += (x - k - 1) * (x - k - 1);
    request.values()[1] += x * x;
    request.gradient(0)[k] = request.gradient(1)[k] = 0;
  }
}

class SideBySide : public ::testing::Test {
 protected:
  ~SideBySide() override { std::filesystem::remove(journal); }

  void expect_serial(const Result& result) const {
    EXPECT_TRUE(result.converged()) << result.message;
    EXPECT_TRUE(result.x == serial.x && result.multipliers == serial.multipliers &&
                result.simulations == serial.simulations);
  }

  SimulatedProblem problem{.start = std::vector<double>(variables), .inequalities = 1, .simulator = simulate};
  Options options{.differences = Differences::forward, .guard_objective = true};
  const Result serial = minimize(problem, options);
  const std::string journal = ::testing::TempDir() + "n4mcl-threads-" + std::to_string(getpid());
};

TEST_F(SideBySide, ThreadsOverlapAndGiveTheSerialResult) {
  std::mutex mutex;
  std::condition_variable changed;
  int inside = 0;
  int most_inside = 0;
  const std::thread::id caller = std::this_thread::get_id();
  problem.simulator = [&](Request& request) {
    std::unique_lock lock(mutex);
    most_inside = std::max(most_inside, ++inside);
    changed.notify_all();
    // A helper is in a batch, so another call is bound to come; the caller's may be alone.
    const bool is_helper = std::this_thread::get_id() != caller;
    changed.wait_for(lock, std::chrono::milliseconds(is_helper ? 200 : 20), [&] { return most_inside > 1; });
    --inside;
    lock.unlock();
    simulate(request);
  };
  options.threads = 4;
  options.journal = journal;
  expect_serial(minimize(problem, options));
  EXPECT_GT(most_inside, 1);
  EXPECT_LE(most_inside, 4);
}

TEST_F(SideBySide, AnExceptionOnAnyThreadReachesTheCallerAndLosesNothing) {
  std::atomic<int> calls = 0;
  problem.simulator = [&](Request& request) {
    if (++calls == 30) throw std::runtime_error("no licence");
    simulate(request);
  };
  options.threads = 4;
  options.journal = journal;
  EXPECT_THROW(static_cast<void>(minimize(problem, options)), std::runtime_error);
  const int answered = calls - 1;
  const Result resumed = minimize(problem, options);
  expect_serial(resumed);
  EXPECT_GE(resumed.replayed, answered);
}

TEST_F(SideBySide, ARunHandsOutBatchesThatAnyThreadMayDeliver) {
  int iterates = 0;
  options.observer = [&](const Iterate&) { return ++iterates, Action::proceed; };
  options.journal = journal;
  n4mcl::Run run(problem, options);
  std::size_t longest = 0;
  for (std::span<Request> batch; !(batch = run.next_batch(5)).empty();) {
    longest = std::max(longest, batch.size());
    std::vector<std::jthread> workers;
    for (Request& request : batch) workers.emplace_back([&] { simulate(request), run.deliver(request); });
  }
  expect_serial(run.end());
  EXPECT_EQ(longest, 5U);
  EXPECT_EQ(iterates, serial.iterations);
}

TEST_F(SideBySide, ARunThatIsEndedEarlyKeepsWhatWasDelivered) {
  options.journal = journal;
  n4mcl::Run run(problem, options);
  int answered = 0;
  std::span<Request> batch;
  for (; (batch = run.next_batch(variables)).size() < variables; answered += static_cast<int>(batch.size()))
    std::ranges::for_each(batch, simulate);
  simulate(batch[4]);
  run.deliver(batch[4]);
  EXPECT_EQ(run.end().status, Status::stopped);
  const Result resumed = minimize(problem, options);
  expect_serial(resumed);
  EXPECT_GE(resumed.replayed, answered + 1);
}

TEST_F(SideBySide, ABatchOfNoneIsABadCall) {
  n4mcl::Run run(problem, options);
  EXPECT_TRUE(run.next_batch(0).empty());
  EXPECT_NE(run.end().message.find("most = 0"), std::string::npos);
}

}  // namespace
}  // namespace n4mcl
