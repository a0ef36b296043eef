// The Fortran 77 entries as C++ sees them. docs/fortran.md describes the arguments.
#pragma once

#include <cstddef>

extern "C" {

using N4mclSimulator = void (*)(int* indic, const int* n, const int* m, const int* need, const double* x,
                                double* f, double* c, double* g, double* a, int* izs, float* rzs,
                                double* dzs);

using N2mclSimulator = void (*)(int* indic, const int* n, const double* x, double* f, double* g, int* izs,
                                float* rzs, double* dzs);

#pragma GCC visibility push(default)

void n4mcl0_(N4mclSimulator simul, const int* n, const int* m, double* x, double* f, double* c, double* dual,
             const double* p0, const double* eps, const int* imp, const int* io, int* mode, int* niter,
             int* nsim, const double* binf, const double* bsup, const int* nature, int* iz, const int* niz,
             double* dz, const int* ndz, int* izs, float* rzs, double* dzs);

void n4mcl1_(N4mclSimulator simul, const int* n, const int* mi, const int* me, double* x, double* f,
             double* c, double* dual, const double* p0, const double* eps, const double* epsh, const int* imp,
             const int* io, int* mode, int* niter, int* nsim, const double* binf, const double* bsup,
             const int* nature, int* iz, const int* niz, double* dz, const int* ndz, int* izs, float* rzs,
             double* dzs);

void n4mcls_(N4mclSimulator simul, const int* n, const int* mi, const int* me, const int* iptr,
             const int* jvar, double* x, double* f, double* c, double* dual, const double* p0,
             const double* eps, const double* epsh, const int* imp, const int* io, int* mode, int* niter,
             int* nsim, const double* binf, const double* bsup, const int* nature, int* iz, const int* niz,
             double* dz, const int* ndz, int* izs, float* rzs, double* dzs);

void n4mclr_(int* irev, int* indic, const int* n, const int* mi, const int* me, int* need, double* x,
             double* f, double* c, double* g, double* a, double* dual, const double* p0, const double* eps,
             const double* epsh, const int* imp, const int* io, int* mode, int* niter, int* nsim,
             const double* binf, const double* bsup, const int* nature, int* iz, const int* niz, double* dz,
             const int* ndz);

void n4mcsr_(int* irev, int* indic, const int* n, const int* mi, const int* me, const int* iptr,
             const int* jvar, int* need, double* x, double* f, double* c, double* g, double* a, double* dual,
             const double* p0, const double* eps, const double* epsh, const int* imp, const int* io,
             int* mode, int* niter, int* nsim, const double* binf, const double* bsup, const int* nature,
             int* iz, const int* niz, double* dz, const int* ndz);

void n4mclb_(int* irev, const int* maxp, int* np, const int* kp, int* indic, const int* n, const int* mi,
             const int* me, const int* iptr, const int* jvar, int* need, double* xp, double* vp, double* g,
             double* a, double* x, double* f, double* c, double* dual, const double* p0, const double* eps,
             const double* epsh, const int* imp, const int* io, int* mode, int* niter, int* nsim,
             const double* binf, const double* bsup, const int* nature, int* iz, const int* niz, double* dz,
             const int* ndz);

// The last three arguments are the hidden lengths of the texts.
void n4mclj_(const char* journal, const char* label, const char* earlier, int* iz, const int* niz,
             std::size_t journal_length, std::size_t label_length, std::size_t earlier_length);

void n2mcl0_(N2mclSimulator simul, const int* n, double* x, double* f, double* g, const double* dxmin,
             const double* df1, double* epsabs, const int* imp, const int* io, int* mode, int* iter,
             int* nsim, const double* binf, const double* bsup, int* iz, double* rz, int* izs, float* rzs,
             double* dzs);

// In n4mclw.f90, or the caller's replacement. The last argument is the hidden length of LINE.
void n4mclw_(const int* io, const char* line, std::size_t length);

#pragma GCC visibility pop
}
