#include "run/run.hpp"

#include <cfenv>

#include "core/monitor.hpp"
#include "curved/curved_method.hpp"
#include "linearised/linearised_method.hpp"

namespace n4mcl::run {
namespace {

using core::Status;

// Traps off while the library computes; the caller's traps and flags are put back afterwards.
class QuietArithmetic {
 public:
  QuietArithmetic() { std::feholdexcept(&caller_); }
  QuietArithmetic(const QuietArithmetic&) = delete;
  QuietArithmetic& operator=(const QuietArithmetic&) = delete;
  ~QuietArithmetic() { std::fesetenv(&caller_); }

 private:
  std::fenv_t caller_{};
};

core::Task<Status> solve(core::Context& context) {
  core::Sample start(context.problem);
  core::Gradients gradients;
  start.x = context.problem.start;
  const bool has_values = co_await context.channel.evaluate(start);
  if (!has_values) co_return Status::undefined_start;
  context.monitor.offer(start);
  const bool has_gradients = co_await context.channel.differentiate(start, gradients);
  if (!has_gradients) co_return Status::undefined_start;
  const auto method = context.settings.objective_weight > 0 ? linearised::solve : curved::solve;
  co_return co_await method(context, start, gradients);
}

}  // namespace

struct Run::Engine {
  explicit Engine(Run& run)
      : channel(run.problem_, run.settings_, run.result_.counts),
        monitor(run.problem_, run.settings_, channel, run.log_, run.result_.counts),
        context{run.problem_, run.settings_, channel, monitor, run.log_, run.result_.counts},
        task(solve(context)) {}

  core::Channel channel;
  core::Monitor monitor;
  core::Context context;
  core::Task<Status> task;
};

Run::Run(core::Problem problem, const core::Settings& settings, LogSink sink) noexcept
    : problem_(std::move(problem)), settings_(settings), sink_(std::move(sink)), log_(settings.verbosity) {}

Run::~Run() = default;

core::Exchange& Run::exchange() { return engine_->channel.exchange(); }

bool Run::advance() {
  if (is_over_) return false;
  {
    const QuietArithmetic quiet;
    try {
      is_over_ = !step();
    } catch (const std::exception&) {
      is_over_ = true;
      result_.status = Status::out_of_memory;
    }
  }
  if (sink_) {
    for (const std::string& line : log_.lines()) sink_(line);
  }
  log_.clear();
  return !is_over_;
}

bool Run::step() {
  if (engine_) {
    engine_->channel.resume();
  } else {
    result_.message = check_call(problem_, settings_);
    if (!result_.message.empty()) {
      log_.line(core::Detail::summary, "n4mcl: MODE = 2. Bad call: %s.", result_.message.c_str());
      return false;
    }
    complete(problem_, settings_);
    engine_ = std::make_unique<Engine>(*this);
    engine_->task.start();
  }
  const std::optional<Status> interruption = engine_->channel.interruption();
  if (!interruption && !engine_->task.done()) return true;
  finish(interruption ? *interruption : engine_->task.result());
  return false;
}

void Run::finish(Status status) {
  result_.status = status;
  result_.refusal = engine_->channel.refusal();
  engine_->monitor.report(result_);
  log_.line(core::Detail::summary, "n4mcl: MODE = %d", result_.mode());
  engine_.reset();
}

}  // namespace n4mcl::run
