// One run of either method by reverse communication: the implementation under every entry.
//
//     Run run(problem, settings, sink);
//     while (run.advance()) simulate(run.exchange());
//     use(run.result());
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string_view>

#include "core/exchange.hpp"
#include "core/findings.hpp"
#include "core/history.hpp"
#include "core/log.hpp"
#include "core/result.hpp"
#include "run/validation.hpp"

namespace n4mcl::run {

using LogSink = std::function<void(std::string_view line)>;

class Batch;
class Engine;
namespace journal {
class Journal;
}

class Run {
 public:
  // Empty bounds are no bounds, and an empty `linear` marks nothing. The first advance checks the call.
  Run(core::Problem problem, const core::Settings& settings, LogSink sink) noexcept;
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  // Goes on until the simulator is needed (true) or the run is over (false). Only the sink can throw.
  // Up to `most` requests are then pending, which do not depend on one another.
  bool advance(int most = 1);
  int pending() const;
  // The simulator writes its results and its answer here.
  core::Exchange& exchange(int index = 0);
  // Takes one answer as soon as it is there, for the journal. The next advance takes the others.
  void deliver(int index) noexcept;
  bool is_delivered(int index) const;
  const core::Problem& problem() const { return problem_; }
  // Its counts are current throughout; the rest is filled in at the end.
  core::Result& result() { return result_; }

 private:
  bool step(int most);
  bool begin();
  std::string open_journals();
  void start_engine();
  void take_answers();
  bool needs_simulator(int most);
  core::Findings take_result(core::Status status) noexcept;
  void describe(const core::Findings& findings);
  void fail(const std::exception& failure) noexcept;

  core::Problem problem_;
  core::Settings settings_;
  LogSink sink_;
  core::Log log_;
  core::Result result_;
  core::History history_;  // Until the engine has it.
  std::unique_ptr<journal::Journal> journal_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<Batch> batch_;    // Null while there are neither batches nor a journal.
  std::exception_ptr lost_answer_;  // Why one could not be delivered.
  bool is_over_ = false;
};

}  // namespace n4mcl::run
