#include "reverse_call.hpp"

#include <algorithm>

#include "seal.hpp"

namespace n4mcl::fortran {
namespace {

bool wants_gradient(const core::Exchange& exchange, int function) {
  return exchange.need[function] != 0 && core::includes_gradients(exchange.query);
}

// Starts a run, or says why not.
std::string begin(const Call& call, RunPointer& run) {
  if (std::string fault = call.check(); !fault.empty()) return fault;
  const core::Settings settings = call.settings();
  run = std::make_unique<run::Run>(call.problem(settings), settings, call.printing.sink());
  return {};
}

// Takes the run out of IZ, or says why it cannot go on. A run that is surely the caller's is taken even then,
// to be freed.
std::string take_up(const Call& call, int irev, int room, RunPointer& run) {
  if (std::string fault = call.check_work_arrays(); !fault.empty()) return fault;
  const Seal seal(call.iz, call.dz);
  if (seal.find() == nullptr) {
    return core::format(
        "IREV = %d, but IZ holds no run: it has ended, or IZ was copied or overwritten; "
        "a new run starts with IREV = 0",
        irev);
  }
  if (!seal.has_counterpart()) {
    return "IZ and DZ are not those of one run in progress: one is stale, foreign or overwritten";
  }
  run.reset(seal.find());
  seal.clear();
  if (irev < 0) return core::format("IREV = %d in the middle of a run; INDIC = 0 ends a run early", irev);
  const core::Problem& problem = run->problem();
  if (call.n != problem.variables || call.mi != problem.inequalities || call.me != problem.equalities) {
    return core::format("N, MI, ME = %d, %d, %d, but the run in IZ began with %d, %d, %d", call.n, call.mi,
                        call.me, problem.variables, problem.inequalities, problem.equalities);
  }
  if ((call.iptr != nullptr) != problem.pattern.is_given() || room < run->pending())
    return "the run in IZ was begun by another one of N4MCLR, N4MCSR and N4MCLB, or with another MAXP or "
           "IPTR";
  return {};
}

}  // namespace

double* Request::gradient(const core::Exchange& exchange, int function) const {
  return function == core::objective ? g : a + (exchange.start_of(function) - exchange.start_of(1));
}

void Request::show(core::Exchange& exchange) const {
  *indic = static_cast<int>(exchange.query);
  std::copy(exchange.need.begin(), exchange.need.end(), need);
  std::copy(exchange.x.begin(), exchange.x.end(), x);
  *f = exchange.values[core::objective];
  std::copy(exchange.values.begin() + 1, exchange.values.end(), c);
  for (int function = 0; function < exchange.functions(); ++function) {
    if (!wants_gradient(exchange, function)) continue;
    std::ranges::copy(exchange.gradient(function), gradient(exchange, function));
  }
}

void Request::collect(core::Exchange& exchange) const {
  exchange.answer = *indic;
  exchange.values[core::objective] = *f;
  std::copy_n(c, exchange.values.size() - 1, exchange.values.begin() + 1);
  for (int function = 0; function < exchange.functions(); ++function) {
    if (!wants_gradient(exchange, function)) continue;
    const core::Span entries = exchange.gradient(function);
    std::copy_n(gradient(exchange, function), entries.size(), entries.begin());
  }
}

std::string take_run(const Call& call, int irev, int room, RunPointer& run) {
  return irev == 0 ? begin(call, run) : take_up(call, irev, room, run);
}

void leave_run(const Call& call, RunPointer run) { Seal(call.iz, call.dz).store(run.release()); }

}  // namespace n4mcl::fortran
