// N4MCL0, N4MCL1 and N4MCLS: the run calls the simulator, which works in the run's own arrays.
#include "api/boundary.hpp"
#include "call.hpp"
#include "entries.hpp"

namespace n4mcl::fortran {
namespace {

struct Simulator {
  N4mclSimulator simul;
  int* izs;
  float* rzs;
  double* dzs;

  void operator()(core::Exchange& exchange) const {
    const int n = exchange.variables();
    const int m = exchange.functions() - 1;
    double* const values = exchange.values.data();
    double* const gradients = exchange.gradients.entries().data();
    exchange.answer = static_cast<int>(exchange.query);
    simul(&exchange.answer, &n, &m, exchange.need.data(), exchange.x.data(), values, values + 1, gradients,
          gradients + n, izs, rzs, dzs);
  }
};

core::Result solve(const Call& call, const Simulator& simulator) {
  if (std::string fault = call.check(); !fault.empty()) {
    return api::refuse(std::move(fault), call.printing.sink());
  }
  const core::Settings settings = call.settings();
  run::Run run(call.problem(settings), settings, call.printing.sink());
  bool has_thrown = false;
  while (run.advance()) {
    has_thrown = !api::completes([&] { simulator(run.exchange()); });
    if (has_thrown) run.exchange().answer = 0;
  }
  if (has_thrown) api::blame_exception(run.result());
  return std::move(run.result());
}

}  // namespace
}  // namespace n4mcl::fortran

using namespace n4mcl;

void n4mcl0_(N4mclSimulator simul, const int* n, const int* m, double* x, double* f, double* c, double* dual,
             const double* p0, const double* eps, const int* imp, const int* io, int* mode, int* niter,
             int* nsim, const double* binf, const double* bsup, const int* nature, int* iz, const int* niz,
             double* dz, const int* ndz, int* izs, float* rzs, double* dzs) {
  const fortran::Call call{*n,          *m,   0,     x,    f,    c,    dual,   *p0,        *eps,      0,
                           {*imp, *io}, mode, niter, nsim, binf, bsup, nature, {iz, *niz}, {dz, *ndz}};
  call.report(api::contain([&] {
    // The run would name this argument MI.
    if (*m < 0) return api::refuse(core::format("M = %d is negative", *m), call.printing.sink());
    return fortran::solve(call, {simul, izs, rzs, dzs});
  }));
}

void n4mcl1_(N4mclSimulator simul, const int* n, const int* mi, const int* me, double* x, double* f,
             double* c, double* dual, const double* p0, const double* eps, const double* epsh, const int* imp,
             const int* io, int* mode, int* niter, int* nsim, const double* binf, const double* bsup,
             const int* nature, int* iz, const int* niz, double* dz, const int* ndz, int* izs, float* rzs,
             double* dzs) {
  const fortran::Call call{*n,          *mi,  *me,   x,    f,    c,    dual,   *p0,        *eps,      *epsh,
                           {*imp, *io}, mode, niter, nsim, binf, bsup, nature, {iz, *niz}, {dz, *ndz}};
  call.report(api::contain([&] { return fortran::solve(call, {simul, izs, rzs, dzs}); }));
}

void n4mcls_(N4mclSimulator simul, const int* n, const int* mi, const int* me, const int* iptr,
             const int* jvar, double* x, double* f, double* c, double* dual, const double* p0,
             const double* eps, const double* epsh, const int* imp, const int* io, int* mode, int* niter,
             int* nsim, const double* binf, const double* bsup, const int* nature, int* iz, const int* niz,
             double* dz, const int* ndz, int* izs, float* rzs, double* dzs) {
  const fortran::Call call{*n,   *mi,  *me,    x,           f,          c,     dual,
                           *p0,  *eps, *epsh,  {*imp, *io}, mode,       niter, nsim,
                           binf, bsup, nature, {iz, *niz},  {dz, *ndz}, iptr,  jvar};
  call.report(api::contain([&] { return fortran::solve(call, {simul, izs, rzs, dzs}); }));
}
