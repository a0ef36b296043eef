// N4MCLR and N4MCSR: each call takes the answer to the last request, and returns with the next one or the
// result.
#include <optional>

#include "api/boundary.hpp"
#include "entries.hpp"
#include "reverse_call.hpp"

namespace n4mcl::fortran {
namespace {

// The result, once there is one.
std::optional<core::Result> proceed(const Call& call, int irev, const Request& request) {
  RunPointer run;
  std::string fault = take_run(call, irev, 1, run);
  if (!fault.empty()) return api::refuse(std::move(fault), call.printing.sink());
  if (irev != 0) request.collect(run->exchange());
  if (!run->advance()) return std::move(run->result());
  request.show(run->exchange());
  leave_run(call, std::move(run));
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
