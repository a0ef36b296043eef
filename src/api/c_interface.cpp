// The functions of n4mcl.h. A run and its result are one allocation, so that ending a run cannot fail.
#include <n4mcl/n4mcl.h>

#include <new>
#include <optional>

#include "api/boundary.hpp"
#include "api/c_arguments.hpp"

using namespace n4mcl;

namespace {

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
                                 .remaining_gain = -1};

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
          .remaining_gain = result.remaining_gain};
}

}  // namespace

struct n4mcl_run : n4mcl_result {
  std::optional<run::Run> run;
  std::optional<core::Result> outcome;  // Once the run is over.
  n4mcl_request request{};
  bool is_waiting = false;  // For the answer to `request`.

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
  if (!fault.empty()) return api::refuse(std::move(fault), arguments.sink());
  handle.run.emplace(arguments.problem(), arguments.settings(), arguments.sink());
  return std::nullopt;
}

n4mcl_run* create(const n4mcl_problem* problem, const n4mcl_options* options, bool lacks_simulator) {
  auto* const handle = new (std::nothrow) n4mcl_run();
  if (handle != nullptr) handle->attempt([&] { return start(*handle, problem, options, lacks_simulator); });
  return handle;
}

std::optional<core::Result> advance(n4mcl_run& handle) {
  run::Run& run = *handle.run;
  if (handle.is_waiting) run.exchange().answer = handle.request.answer;
  handle.is_waiting = run.advance();
  if (!handle.is_waiting) return std::move(run.result());
  handle.request = view_of(run.exchange(), run.result().counts);
  return std::nullopt;
}

void stop(n4mcl_run& handle) {
  do {
    handle.request.answer = N4MCL_ANSWER_STOP;
  } while (n4mcl_next(&handle) != nullptr);
}

}  // namespace

n4mcl_run* n4mcl_begin(const n4mcl_problem* problem, const n4mcl_options* options) {
  return create(problem, options, false);
}

n4mcl_request* n4mcl_next(n4mcl_run* run) {
  if (run == nullptr) return nullptr;
  run->attempt([run] { return advance(*run); });
  return run->outcome ? nullptr : &run->request;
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
  while (n4mcl_request* const request = n4mcl_next(run)) {
    if (api::completes([&] { simulator(request, user); })) continue;
    stop(*run);
    api::completes([run] { api::blame_exception(*run->outcome); });
  }
  return n4mcl_end(run);
}

const char* n4mcl_version(void) { return N4MCL_VERSION; }
