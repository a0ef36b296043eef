#include "run/run.hpp"

#include <new>

#include "run/engine.hpp"
#include "run/message.hpp"
#include "run/quiet_arithmetic.hpp"
#include "run/transcript.hpp"

namespace n4mcl::run {

using core::Detail;
using core::Status;

Run::Run(core::Problem problem, const core::Settings& settings, LogSink sink) noexcept
    : problem_(std::move(problem)),
      settings_(settings),
      sink_(std::move(sink)),
      log_(sink_ ? settings.verbosity : 0) {}

Run::~Run() = default;

core::Exchange& Run::exchange() { return engine_->simulator().exchange(); }

bool Run::advance() {
  if (is_over_) return false;
  {
    const QuietArithmetic quiet;
    try {
      is_over_ = !step();
    } catch (const std::exception& failure) {
      is_over_ = true;
      fail(failure);
    }
  }
  for (const std::string& line : log_.lines()) sink_(line);
  log_.clear();
  return !is_over_;
}

bool Run::step() {
  if (!engine_) {
    if (!begin()) return false;
  } else if (log_.shows(Detail::everything)) {
    log_call(log_, exchange(), result_.counts.simulations);
  }
  const std::optional<Status> status = engine_->proceed();
  if (!status) return true;
  engine_->monitor().close_table();
  describe(take_result(*status));
  return false;
}

bool Run::begin() {
  result_.message = check_call(problem_, settings_);
  if (!result_.message.empty()) {
    if (log_.shows(Detail::summary)) log_verdict(log_, result_);
    return false;
  }
  complete(problem_, settings_);
  if (log_.shows(Detail::summary)) log_start(log_, problem_, settings_);
  engine_ = std::make_unique<Engine>(problem_, settings_, log_, result_.counts);
  return true;
}

// Allocates nothing, and frees the run's storage.
core::Findings Run::take_result(Status status) noexcept {
  result_.status = status;
  if (!engine_) return {};
  const core::Findings findings = engine_->simulator().findings();
  result_.refusal = findings.last_failure.answer;
  engine_->monitor().report(result_);
  engine_.reset();
  return findings;
}

void Run::describe(const core::Findings& findings) {
  explain(problem_, settings_, findings, result_);
  if (!log_.shows(Detail::summary)) return;
  log_verdict(log_, result_);
  if (!result_.x.empty()) log_summary(log_, problem_, result_);
}

void Run::fail(const std::exception& failure) noexcept {
  const core::Findings findings = take_result(Status::out_of_memory);
  try {
    if (dynamic_cast<const std::bad_alloc*>(&failure) != nullptr) return describe(findings);
    result_.message = core::format("Internal error: %s.", failure.what());
    log_verdict(log_, result_);
  } catch (const std::bad_alloc&) {
    result_.message = "Out of memory.";  // Short enough to be held in the string itself.
  }
}

}  // namespace n4mcl::run
