#include "run/run.hpp"

#include <cstdint>
#include <new>

#include "qp/solver.hpp"
#include "run/engine.hpp"
#include "run/message.hpp"
#include "run/quiet_arithmetic.hpp"
#include "run/transcript.hpp"

namespace n4mcl::run {

namespace {

using core::Detail;
using core::Status;

// Asks for the least that the run will hold, and gives it back untouched. Storage that cannot be had then
// fails here: before an expensive simulation, and before a system that overcommits has to kill the program.
void try_storage(const core::Problem& problem, const core::Settings& settings) {
  constexpr std::size_t curved_matrices = 4;
  constexpr std::size_t entries_each = 64;  // For a variable or a function.
  constexpr std::size_t difference_tables = 2;
  constexpr std::size_t entries_worth_trying = 1 << 22;  // 32 MB. A smaller run is spared the trial.
  const std::size_t variables = problem.variables;
  const std::size_t tables =
      problem.pattern.is_given()
          ? 0
          : 1 + (settings.differences != core::Differences::none ? difference_tables : 0);
  const std::size_t matrices =
      settings.objective_weight == 0 && qp::lacks_sparse_algebra(problem.variables) ? curved_matrices : 0;
  const std::uint64_t entries =
      std::uint64_t{variables} * (tables * problem.functions() + matrices * variables) +
      entries_each * (variables + problem.functions());
  if (entries < entries_worth_trying) return;
  if (entries > SIZE_MAX / sizeof(double)) throw std::bad_alloc();
  void* volatile storage = ::operator new(entries * sizeof(double));  // Volatile, or the pair may be elided.
  ::operator delete(storage);
}

}  // namespace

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
  try_storage(problem_, settings_);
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
