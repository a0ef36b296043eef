#include "run/run.hpp"

#include <cstdint>
#include <new>

#include "qp/solver.hpp"
#include "run/batch.hpp"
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

int Run::pending() const { return batch_ ? batch_->size() : 1; }

core::Exchange& Run::exchange(int index) {
  return batch_ ? batch_->request(index) : engine_->simulator().exchange();
}

bool Run::is_delivered(int index) const { return batch_ && batch_->is_delivered(index); }

void Run::deliver(int index) noexcept {
  if (!batch_) return;
  const QuietArithmetic quiet;
  try {
    batch_->deliver(index);
  } catch (const std::exception&) {
    lost_answer_ = std::current_exception();
  }
}

bool Run::advance(int most) {
  if (is_over_) return false;
  {
    const QuietArithmetic quiet;
    try {
      is_over_ = !step(most);
    } catch (const std::exception& failure) {
      is_over_ = true;
      fail(failure);
    }
    if (is_over_) journal_.reset();
  }
  for (const std::string& line : log_.lines()) sink_(line);
  log_.clear();
  return !is_over_;
}

bool Run::step(int most) {
  if (engine_) {
    take_answers();
  } else if (!begin()) {
    return false;
  }
  while (true) {
    engine_->simulator().lookahead().is_wanted = most > 1;
    if (const std::optional<Status> status = engine_->proceed()) {
      engine_->monitor().close_table();
      describe(take_result(*status));
      return false;
    }
    if (needs_simulator(most)) return true;
  }
}

bool Run::begin() {
  result_.message = check_call(problem_, settings_);
  if (result_.message.empty()) {
    complete(problem_, settings_);
    result_.message = open_journals();
  }
  if (!result_.message.empty()) {
    if (log_.shows(Detail::summary)) log_verdict(log_, problem_.language, result_);
    return false;
  }
  if (log_.shows(Detail::summary)) log_start(log_, problem_, settings_);
  if (journal_ && journal_->simulations() > 0)
    log_.line(Detail::summary, "n4mcl: the journal holds %d simulations", journal_->simulations());
  try_storage(problem_, settings_);
  start_engine();
  return true;
}

// Says why one is refused, or nothing.
std::string Run::open_journals() {
  try {
    if (!settings_.earlier_journal.empty())
      history_ = journal::read_history(problem_, settings_.earlier_journal);
  } catch (const journal::Fault& fault) {
    return "the earlier journal '" + settings_.earlier_journal + "' " + fault.words;
  }
  try {
    if (!settings_.journal.empty()) journal_ = std::make_unique<journal::Journal>(problem_, settings_);
  } catch (const journal::Fault& fault) {
    return "the journal '" + settings_.journal + "' " + fault.words;
  }
  return {};
}

void Run::start_engine() {
  batch_.reset();
  engine_.reset();
  result_.counts = {};
  if (journal_ && !journal_->restart_point().empty()) {
    log_.line(Detail::summary, "n4mcl: from the best iterate of a journalled run that took another path");
    problem_.start = journal_->restart_point();
    history_ = journal_->history();
  }
  engine_ = std::make_unique<Engine>(problem_, settings_, log_, result_.counts, journal_.get(),
                                     std::move(history_));
}

void Run::take_answers() {
  if (lost_answer_) std::rethrow_exception(lost_answer_);
  if (batch_) batch_->close();
  if (log_.shows(Detail::everything))
    log_call(log_, problem_, engine_->simulator().exchange(), result_.counts.simulations);
}

// False if the engine can go on without it: its request has been answered or withdrawn, or it is a new
// engine.
bool Run::needs_simulator(int most) {
  if (!batch_ && !journal_ && most == 1) return true;
  core::Simulator& simulator = engine_->simulator();
  if (!batch_) batch_ = std::make_unique<Batch>(simulator, settings_, journal_.get());
  if (const Batch::Source source = batch_->recall(); source != Batch::Source::none) {
    result_.counts.replayed += static_cast<int>(source == Batch::Source::journal);
    take_answers();
    return false;
  }
  const bool is_simulation = simulator.exchange().query != core::Query::iterate;
  const bool has_strayed = is_simulation && journal_ && journal_->has_iterates_ahead();
  if (has_strayed) journal_->note_restart();
  if (is_simulation && batch_->was_stopped()) {
    simulator.withdraw(Status::stopped);
  } else if (is_simulation && journal_ && !journal_->failure().empty()) {
    simulator.withdraw(Status::journal_failed);
  } else if (has_strayed) {
    start_engine();
  } else {
    batch_->gather(most);
    return true;
  }
  return false;
}

// Allocates nothing, and frees the run's storage.
core::Findings Run::take_result(Status status) noexcept {
  result_.status = status;
  if (!engine_) return {};
  const core::Findings findings = engine_->simulator().findings();
  result_.refusal = findings.last_failure.answer;
  engine_->monitor().report(result_);
  batch_.reset();
  engine_.reset();
  return findings;
}

void Run::describe(const core::Findings& findings) {
  explain(problem_, settings_, findings, result_);
  if (journal_ && !journal_->failure().empty())
    result_.message += " The journal '" + settings_.journal + "' " + journal_->failure() + ".";
  if (!log_.shows(Detail::summary)) return;
  log_verdict(log_, problem_.language, result_);
  if (!result_.x.empty()) log_summary(log_, problem_, result_);
}

void Run::fail(const std::exception& failure) noexcept {
  const core::Findings findings = take_result(Status::out_of_memory);
  try {
    if (dynamic_cast<const std::bad_alloc*>(&failure) != nullptr) return describe(findings);
    result_.message = core::format("Internal error: %s.", failure.what());
    log_verdict(log_, problem_.language, result_);
  } catch (const std::bad_alloc&) {
    result_.message = "Out of memory.";  // Short enough to be held in the string itself.
  }
}

}  // namespace n4mcl::run
