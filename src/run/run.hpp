// One run of either method by reverse communication: the implementation under every entry.
//
//     Run run(problem, settings, sink);
//     while (run.advance()) simulate(run.exchange());
//     use(run.result());
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "core/exchange.hpp"
#include "core/findings.hpp"
#include "core/log.hpp"
#include "core/result.hpp"
#include "run/validation.hpp"

namespace n4mcl::run {

using LogSink = std::function<void(std::string_view line)>;

class Engine;

class Run {
 public:
  // Empty bounds are no bounds, and an empty `linear` marks nothing. The first advance checks the call.
  Run(core::Problem problem, const core::Settings& settings, LogSink sink) noexcept;
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  // Goes on until the simulator is needed (true) or the run is over (false). Only the sink can throw.
  bool advance();
  // The pending request. The simulator writes its results and its answer here.
  core::Exchange& exchange();
  const core::Problem& problem() const { return problem_; }
  // Its counts are current throughout; the rest is filled in at the end.
  core::Result& result() { return result_; }

 private:
  bool step();
  bool begin();
  core::Findings take_result(core::Status status) noexcept;
  void describe(const core::Findings& findings);
  void fail(const std::exception& failure) noexcept;

  core::Problem problem_;
  core::Settings settings_;
  LogSink sink_;
  core::Log log_;
  core::Result result_;
  std::unique_ptr<Engine> engine_;
  bool is_over_ = false;
};

}  // namespace n4mcl::run
