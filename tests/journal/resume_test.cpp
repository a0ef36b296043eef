// A run goes on from its journal.
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "journal/caller.hpp"
#include "robustness/both_methods.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;
using Resuming = WithFiles;

Job plain_job(core::Differences differences = core::Differences::none) {
  Job job{random_model({.variables = 8, .active_inequalities = 1}, 2).model, settings_for(Method::curved)};
  job.settings.differences = differences;
  return job;
}

TEST_F(Resuming, AJournalChangesNothingAndASecondRunSimulatesNothing) {
  for (const Job& job : varied_jobs()) {
    std::filesystem::remove(path);
    const Served plain = serve(job);
    EXPECT_TRUE(are_same(serve(journalled(job)), plain));
    const std::string recorded = contents();
    const Served again = serve(journalled(job));
    EXPECT_TRUE(are_same(again, plain));
    EXPECT_TRUE(again.calls.empty());
    EXPECT_EQ(again.counts.replayed, plain.counts.simulations);
    EXPECT_EQ(contents(), recorded);
  }
}

TEST_F(Resuming, FromEveryByteAtWhichAWriteMayEnd) {
  const Job job = journalled({disc(), settings_for(Method::curved)});
  const Served whole = serve(job);
  const std::string recorded = contents();
  for (std::size_t size = 0; size < recorded.size(); size += size < 200 ? 1 : 13) {
    write(recorded.substr(0, size));
    ASSERT_TRUE(are_same(serve(job), whole)) << size;
    ASSERT_EQ(contents(), recorded) << size;
  }
}

// Each life is a process, killed a seeded time after a seeded call, wherever in the library it then is.
TEST_F(Resuming, AfterAKillAtAnyMomentOnlyWhatWasInFlightIsRepeated) {
  void* const page =
      mmap(nullptr, sizeof(std::atomic<int>), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  std::atomic<int>& calls = *new (page) std::atomic<int>;
  Draws draw(1);
  int all_kills = 0;
  for (const Job& job : varied_jobs()) {
    std::filesystem::remove(path);
    const int most = draw.number(0, 1) < 0.5 ? 1 : 4;
    const Served whole = serve(job, {.most = most});
    const int needed = linalg::length(whole.calls);
    calls = 0;
    int kills = 0;
    for (bool is_killed = true; is_killed; kills += static_cast<int>(is_killed)) {
      const int last_call = calls + 2 + static_cast<int>(draw.number(0, needed / 3.0));
      const pid_t child = fork();
      if (child == 0)
        _exit(are_same(serve(journalled(job), {.most = most, .before_call = [&] { ++calls; }}), whole) ? 0
                                                                                                       : 1);
      int ending = 0;
      bool has_ended = false;
      while (!(has_ended = waitpid(child, &ending, WNOHANG) == child) && calls < last_call)
        std::this_thread::yield();
      if (!has_ended) {
        usleep(static_cast<useconds_t>(draw.number(0, 300)));
        kill(child, SIGKILL);
        waitpid(child, &ending, 0);
      }
      is_killed = WIFSIGNALED(ending);
      ASSERT_TRUE(is_killed ? WTERMSIG(ending) == SIGKILL : WEXITSTATUS(ending) == 0) << whole.message;
    }
    EXPECT_LE(calls, needed + kills);
    all_kills += kills;
  }
  EXPECT_GT(all_kills, 0);
  munmap(page, sizeof calls);
}

TEST_F(Resuming, AHigherLimitGoesOn) {
  for (const bool is_on_iterations : {false, true}) {
    std::filesystem::remove(path);
    const Job job = plain_job(core::Differences::forward);
    Job limited = journalled(job);
    (is_on_iterations ? limited.settings.iteration_limit : limited.settings.simulation_limit) =
        is_on_iterations ? 3 : 40;
    const Served first = serve(limited);
    EXPECT_EQ(first.status, is_on_iterations ? Status::iteration_limit : Status::simulation_limit);
    const Served second = serve(journalled(job));
    EXPECT_TRUE(are_same(second, serve(job)));
    EXPECT_EQ(second.counts.replayed, first.counts.simulations);
  }
}

TEST_F(Resuming, OtherSettingsStartFromTheBestPointAndResumeInTheirTurn) {
  Job first = journalled(plain_job(core::Differences::forward));
  first.settings.iteration_limit = 6;
  const Served stopped = serve(first);
  const std::string recorded = contents();

  const Job other = journalled(plain_job(core::Differences::central));
  const Served whole = serve(other);
  ASSERT_EQ(whole.status, Status::converged);
  EXPECT_LE(whole.values[0], stopped.values[0]);
  EXPECT_LT(3 * whole.calls.size(), 2 * serve(plain_job(core::Differences::central)).calls.size());

  write(recorded);
  EXPECT_EQ(serve(other, {.stop_at = 20}).status, Status::stopped);
  const Served resumed = serve(other);
  EXPECT_TRUE(are_same(resumed, whole));
  EXPECT_EQ(resumed.calls.size() + 20, whole.calls.size());
}

TEST_F(Resuming, AStartThatWasUndefinedIsTriedAgain) {
  Job broken = journalled(plain_job());
  broken.tamper = [](core::Exchange& exchange, int /*call*/) { exchange.answer = -7; };
  EXPECT_EQ(serve(broken).mode(), -7);
  EXPECT_EQ(serve(journalled(plain_job())).status, Status::converged);
}

TEST_F(Resuming, AWarmStartTakesItsCurvatureFromAnEarlierJournal) {
  for (const core::Differences differences : {core::Differences::none, core::Differences::forward}) {
    std::filesystem::remove(path);
    Job job = plain_job(differences);
    const Served first = serve(journalled(job));
    job.model.formulas = [formulas = job.model.formulas](Point x) {
      Values values = formulas(x);
      for (std::size_t k = 0; k < x.size(); ++k) values[0] = values[0] + (k % 2 == 0 ? 0.02 : -0.03) * x[k];
      return values;
    };
    job.model.problem.start = first.x;
    job.model.problem.multipliers = first.multipliers;
    job.settings.warm_start = true;
    const Served without = serve(job);
    job.settings.earlier_journal = path;
    const Served with = serve(job);
    ASSERT_EQ(with.status, Status::converged);
    EXPECT_NEAR(with.values[0], without.values[0], 1e-6 * std::abs(without.values[0]));
    EXPECT_LT(with.counts.simulations, without.counts.simulations);
  }
}

}  // namespace
}  // namespace n4mcl::testing
