// N4MCLR and N4MCSR: each call takes the answer to the last request, and returns with the next one or the
// result.
#include <algorithm>
#include <memory>
#include <optional>

#include "api/boundary.hpp"
#include "call.hpp"
#include "entries.hpp"
#include "seal.hpp"

namespace n4mcl::fortran {
namespace {

using RunPointer = std::unique_ptr<run::Run>;

// The caller's side of a core::Exchange. It shows the caller just what a simulator would be shown.
struct Request {
  int* indic;
  int* need;
  double* x;
  double* f;
  double* c;
  double* g;
  double* a;

  double* gradient(const core::Exchange& exchange, int function) const {
    return function == core::objective ? g : a + (exchange.start_of(function) - exchange.start_of(1));
  }

  void show(core::Exchange& exchange) const {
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

  void collect(core::Exchange& exchange) const {
    exchange.answer = *indic;
    exchange.values[core::objective] = *f;
    std::copy_n(c, exchange.values.size() - 1, exchange.values.begin() + 1);
    for (int function = 0; function < exchange.functions(); ++function) {
      if (!wants_gradient(exchange, function)) continue;
      const core::Span entries = exchange.gradient(function);
      std::copy_n(gradient(exchange, function), entries.size(), entries.begin());
    }
  }

  static bool wants_gradient(const core::Exchange& exchange, int function) {
    return exchange.need[function] != 0 && core::includes_gradients(exchange.query);
  }
};

// Starts a run, or says why not.
std::string begin(const Call& call, RunPointer& run) {
  if (std::string fault = call.check(); !fault.empty()) return fault;
  const core::Settings settings = call.settings();
  run = std::make_unique<run::Run>(call.problem(settings), settings, call.printing.sink());
  return {};
}

// Takes the run out of IZ, or says why it cannot go on. A run that is surely the caller's is taken even then,
// to be freed.
std::string take_up(const Call& call, int irev, RunPointer& run) {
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
  if ((call.iptr != nullptr) != problem.pattern.is_given())
    return "the run in IZ was begun by the other one of N4MCLR and N4MCSR";
  return {};
}

// The result, once there is one.
std::optional<core::Result> proceed(const Call& call, int irev, const Request& request) {
  RunPointer run;
  std::string fault = irev == 0 ? begin(call, run) : take_up(call, irev, run);
  if (!fault.empty()) return api::refuse(std::move(fault), call.printing.sink());
  if (irev != 0) request.collect(run->exchange());
  if (!run->advance()) return std::move(run->result());
  request.show(run->exchange());
  Seal(call.iz, call.dz).store(run.release());
  return std::nullopt;
}

void take_turn(const Call& call, int* irev, const Request& request) {
  const std::optional<core::Result> result = api::contain([&] { return proceed(call, *irev, request); });
  if (result) call.report(*result);
  *irev = result ? -1 : 1;
}

}  // namespace
}  // namespace n4mcl::fortran

using namespace n4mcl;

void n4mclr_(int* irev, int* indic, const int* n, const int* mi, const int* me, int* need, double* x,
             double* f, double* c, double* g, double* a, double* dual, const double* p0, const double* eps,
             const double* epsh, const int* imp, const int* io, int* mode, int* niter, int* nsim,
             const double* binf, const double* bsup, const int* nature, int* iz, const int* niz, double* dz,
             const int* ndz) {
  const fortran::Call call{*n,          *mi,  *me,   x,    f,    c,    dual,   *p0,        *eps,      *epsh,
                           {*imp, *io}, mode, niter, nsim, binf, bsup, nature, {iz, *niz}, {dz, *ndz}};
  fortran::take_turn(call, irev, {indic, need, x, f, c, g, a});
}

void n4mcsr_(int* irev, int* indic, const int* n, const int* mi, const int* me, const int* iptr,
             const int* jvar, int* need, double* x, double* f, double* c, double* g, double* a, double* dual,
             const double* p0, const double* eps, const double* epsh, const int* imp, const int* io,
             int* mode, int* niter, int* nsim, const double* binf, const double* bsup, const int* nature,
             int* iz, const int* niz, double* dz, const int* ndz) {
  const fortran::Call call{*n,   *mi,  *me,    x,           f,          c,     dual,
                           *p0,  *eps, *epsh,  {*imp, *io}, mode,       niter, nsim,
                           binf, bsup, nature, {iz, *niz},  {dz, *ndz}, iptr,  jvar};
  fortran::take_turn(call, irev, {indic, need, x, f, c, g, a});
}
