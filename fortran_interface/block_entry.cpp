// N4MCLB: reverse communication that hands out a block of points, and takes their answers in any order.
#include <optional>

#include "api/boundary.hpp"
#include "entries.hpp"
#include "reverse_call.hpp"

namespace n4mcl::fortran {
namespace {

// IREV on return.
enum Turn { finished = -1, new_block = 1, same_block = 2 };

struct Block {
  int room;      // MAXP
  int* size;     // NP
  int answered;  // KP, from 1; or 0 for all that were left.
  Request first;

  Request request(const Call& call, std::size_t index) const {
    const std::size_t functions = 1 + call.mi + call.me;
    double* const values = first.f + index * functions;
    return {first.indic + index,
            first.need + index * functions,
            first.x + index * call.n,
            values,
            values + 1,
            first.g,
            first.a};
  }
};

// Returns whether the block needs no more answers.
bool collect(const Call& call, const Block& block, run::Run& run) {
  const auto take = [&](int index) {
    if (!run.is_delivered(index)) block.request(call, index).collect(run.exchange(index));
  };
  if (block.answered == 0 || run.pending() == 1) {
    for (int index = 0; index < run.pending(); ++index) take(index);
    return true;
  }
  take(block.answered - 1);
  run.deliver(block.answered - 1);
  const bool is_stopped = run.exchange(block.answered - 1).answer == 0;
  for (int index = 0; index < run.pending(); ++index) {
    if (run.is_delivered(index)) continue;
    if (!is_stopped) return false;
    run.exchange(index).answer = 0;
  }
  return true;
}

// The result, once there is one.
std::optional<core::Result> proceed(const Call& call, int* irev, const Block& block) {
  RunPointer run;
  std::string fault = *irev == 0 && block.room < 1 ? core::format("MAXP = %d must be at least 1", block.room)
                                                   : take_run(call, *irev, block.room, run);
  if (fault.empty() && *irev != 0 && (block.answered < 0 || block.answered > run->pending()))
    fault = core::format("KP = %d must be from 0 to NP = %d", block.answered, run->pending());
  if (!fault.empty()) return api::refuse(std::move(fault), call.printing.sink());
  *irev = *irev == 0 || collect(call, block, *run) ? new_block : same_block;
  if (*irev == new_block) {
    if (!run->advance(block.room)) return std::move(run->result());
    *block.size = run->pending();
    for (int index = 0; index < run->pending(); ++index)
      block.request(call, index).show(run->exchange(index));
  }
  leave_run(call, std::move(run));
  return std::nullopt;
}

}  // namespace
}  // namespace n4mcl::fortran

using namespace n4mcl;

void n4mclb_(int* irev, const int* maxp, int* np, const int* kp, int* indic, const int* n, const int* mi,
             const int* me, const int* iptr, const int* jvar, int* need, double* xp, double* vp, double* g,
             double* a, double* x, double* f, double* c, double* dual, const double* p0, const double* eps,
             const double* epsh, const int* imp, const int* io, int* mode, int* niter, int* nsim,
             const double* binf, const double* bsup, const int* nature, int* iz, const int* niz, double* dz,
             const int* ndz) {
  const int* const starts = *iptr != 0 ? iptr : nullptr;
  const fortran::Call call{*n,   *mi,  *me,    x,           f,          c,      dual,
                           *p0,  *eps, *epsh,  {*imp, *io}, mode,       niter,  nsim,
                           binf, bsup, nature, {iz, *niz},  {dz, *ndz}, starts, jvar};
  const fortran::Block block{*maxp, np, *irev != 0 ? *kp : 0, {indic, need, xp, vp, vp + 1, g, a}};
  const std::optional<core::Result> result =
      api::contain([&] { return fortran::proceed(call, irev, block); });
  if (!result) return;
  call.report(*result);
  *irev = fortran::finished;
  *np = 0;
}
