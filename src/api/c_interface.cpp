// The functions of n4mcl.h. A run and its result are one allocation, so that ending a run cannot fail.
#include <n4mcl/n4mcl.h>

#include <mutex>
#include <new>
#include <optional>

#include "api/boundary.hpp"
#include "api/c_arguments.hpp"
#include "api/side_by_side.hpp"

using namespace n4mcl;

namespace {

// A batch longer than the threads are many keeps them busy when simulations take unequal times.
constexpr int requests_for_each_thread = 16;
constexpr int most_threads = 4096;

constexpr n4mcl_result no_memory{.mode = N4MCL_MODE_OUT_OF_MEMORY,
                                 .feasible = 0,
                                 .message = "out of memory, or an exception from the log",
                                 .x = nullptr,
                                 .values = nullptr,
                                 .multipliers = nullptr,
                                 .violation = 0,
                                 .residual = -1,
                                 .iterations = 0,
                                 .simulations = 0,
                                 .value_calls = 0,
                                 .gradient_calls = 0,
                                 .blamed_function = -1,
                                 .blamed_variable = -1,
                                 .noise = nullptr,
                                 .remaining_gain = -1,
                                 .replayed = 0,
                                 .gradient = nullptr};

n4mcl_request view_of(core::Exchange& exchange, const core::Counts& counts) {
  return {.query = static_cast<int>(exchange.query),
          .answer = N4MCL_ANSWER_DONE,
          .variables = exchange.variables(),
          .functions = exchange.functions(),
          .x = exchange.x.data(),
          .need = exchange.need.data(),
          .values = exchange.values.data(),
          .gradients = exchange.gradients.entries().data(),
          .iterations = counts.iterations,
          .simulations = counts.simulations,
          .pattern_starts = exchange.pattern->is_given() ? exchange.pattern->starts.data() : nullptr};
}

n4mcl_result view_of(const core::Result& result) {
  const bool has_point = !result.x.empty();
  const bool lacks_words = result.status == core::Status::out_of_memory && result.message.empty();
  return {.mode = result.mode(),
          .feasible = static_cast<int>(result.feasible),
          .message = lacks_words ? no_memory.message : result.message.c_str(),
          .x = has_point ? result.x.data() : nullptr,
          .values = has_point ? result.values.data() : nullptr,
          .multipliers = has_point ? result.multipliers.data() : nullptr,
          .violation = result.violation,
          .residual = result.residual,
          .iterations = result.counts.iterations,
          .simulations = result.counts.simulations,
          .value_calls = result.counts.value_calls,
          .gradient_calls = result.counts.gradient_calls,
          .blamed_function = result.blamed_function,
          .blamed_variable = result.blamed_variable,
          .noise = has_point ? result.noise.data() : nullptr,
          .remaining_gain = result.remaining_gain,
          .replayed = result.counts.replayed,
          .gradient = result.gradient.empty() ? nullptr : result.gradient.data()};
}

}  // namespace

struct n4mcl_run : n4mcl_result {
  std::optional<run::Run> run;
  std::optional<core::Result> outcome;             // Once the run is over.
  linalg::SmallVector<n4mcl_request, 1> requests;  // Those that await their answers.
  std::mutex delivery;
  int threads = 1;

  // Takes a step that returns the outcome if it is the last.
  template <class Step>
  void attempt(const Step& step) {
    if (!outcome) outcome = api::contain(step);
  }
};

namespace {

std::optional<core::Result> start(n4mcl_run& handle, const n4mcl_problem* problem,
                                  const n4mcl_options* options, bool lacks_simulator) {
  api::Arguments arguments;
  std::string fault = arguments.read(problem, options);
  if (fault.empty() && lacks_simulator) fault = "simulator is null";
  if (!fault.empty()) return api::refuse(std::move(fault), arguments.sink(), arguments.language());
  handle.threads = std::min(arguments.threads(), most_threads);
  handle.run.emplace(arguments.problem(), arguments.settings(), arguments.sink());
  return std::nullopt;
}

n4mcl_run* create(const n4mcl_problem* problem, const n4mcl_options* options, bool lacks_simulator) {
  auto* const handle = new (std::nothrow) n4mcl_run();
  if (handle != nullptr) handle->attempt([&] { return start(*handle, problem, options, lacks_simulator); });
  return handle;
}

void take_answer(n4mcl_run& handle, int index) {
  if (!handle.run->is_delivered(index)) handle.run->exchange(index).answer = handle.requests[index].answer;
}

std::optional<core::Result> advance(n4mcl_run& handle, int most) {
  run::Run& run = *handle.run;
  for (int index = 0; index < linalg::length(handle.requests); ++index) take_answer(handle, index);
  handle.requests.clear();
  if (!run.advance(most)) return std::move(run.result());
  for (int index = 0; index < run.pending(); ++index)
    handle.requests.push_back(view_of(run.exchange(index), run.result().counts));
  return std::nullopt;
}

// Returns whether there are requests.
bool proceed(n4mcl_run* run, int most) {
  if (run == nullptr) return false;
  run->attempt([=] { return advance(*run, std::max(most, 1)); });
  if (run->outcome) run->requests.clear();
  return !run->outcome;
}

void stop(n4mcl_run& handle) {
  do {
    for (n4mcl_request& request : handle.requests) request.answer = N4MCL_ANSWER_STOP;
  } while (proceed(&handle, 1));
}

// Once one says stop, or throws, no other is begun. Returns whether none has thrown.
bool simulate_batch(n4mcl_run& handle, n4mcl_simulator simulator, void* user) {
  std::atomic<bool> is_stopped = false;
  std::atomic<bool> has_thrown = false;
  api::run_side_by_side(linalg::length(handle.requests), handle.threads, [&](int index) {
    n4mcl_request& request = handle.requests[index];
    const bool is_begun = !is_stopped;
    const bool is_done = is_begun && api::completes([&] { simulator(&request, user); });
    if (is_begun && !is_done) has_thrown = true;
    if (!is_done) request.answer = N4MCL_ANSWER_STOP;
    if (request.answer == N4MCL_ANSWER_STOP) is_stopped = true;
    n4mcl_deliver(&handle, &request);
  });
  return !has_thrown;
}

}  // namespace

n4mcl_run* n4mcl_begin(const n4mcl_problem* problem, const n4mcl_options* options) {
  return create(problem, options, false);
}

n4mcl_request* n4mcl_next(n4mcl_run* run) { return proceed(run, 1) ? run->requests.data() : nullptr; }

int n4mcl_next_batch(n4mcl_run* run, int most, n4mcl_request** requests) {
  if (run != nullptr && (most < 1 || requests == nullptr) && !run->outcome) {
    stop(*run);
    api::completes([&] {
      run->outcome->status = core::Status::bad_call;
      run->outcome->message =
          core::format("n4mcl_next_batch needs room for a request, but most = %d or requests is null", most);
    });
  }
  if (!proceed(run, most)) return 0;
  for (n4mcl_request& request : run->requests) *requests++ = &request;
  return linalg::length(run->requests);
}

void n4mcl_deliver(n4mcl_run* run, n4mcl_request* request) {
  const std::less<> precedes;
  if (run == nullptr || precedes(request, run->requests.begin()) || !precedes(request, run->requests.end()))
    return;
  const auto index = static_cast<int>(request - run->requests.begin());
  const std::lock_guard lock(run->delivery);
  take_answer(*run, index);
  run->run->deliver(index);
}

const n4mcl_result* n4mcl_end(n4mcl_run* run) {
  if (run == nullptr) return &no_memory;
  stop(*run);
  run->run.reset();
  n4mcl_result& result = *run;
  result = view_of(*run->outcome);
  return &result;
}

void n4mcl_free_result(const n4mcl_result* result) {
  if (result != &no_memory) delete static_cast<const n4mcl_run*>(result);
}

const n4mcl_result* n4mcl_minimize(const n4mcl_problem* problem, const n4mcl_options* options,
                                   n4mcl_simulator simulator, void* user) {
  n4mcl_run* const run = create(problem, options, simulator == nullptr);
  const int most = run != nullptr && run->threads > 1 ? requests_for_each_thread * run->threads : 1;
  while (proceed(run, most)) {
    if (simulate_batch(*run, simulator, user)) continue;
    stop(*run);
    api::completes([run] { api::blame_exception(*run->outcome); });
  }
  return n4mcl_end(run);
}

const char* n4mcl_version(void) { return N4MCL_VERSION; }
