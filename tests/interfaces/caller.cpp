#include "caller.hpp"

#include <algorithm>
#include <utility>

#include "entries.hpp"

namespace n4mcl::testing {
namespace {

Printed printed;

// IZS carries the caller.
void simul(int* indic, const int* /*n*/, const int* /*m*/, const int* need, const double* x, double* f,
           double* c, double* g, double* a, int* izs, float* /*rzs*/, double* /*dzs*/) {
  reinterpret_cast<Caller*>(izs)->simulate(*indic, need, x, *f, c, g, a);
}

}  // namespace

Printed take_printed() { return std::exchange(printed, {}); }

double hs71_objective(const double* x) { return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]; }

void Caller::simulate(int& answer, const int* wanted, const double* point, double& objective,
                      double* constraints, double* gradient, double* jacobian) {
  const auto [x1, x2, x3, x4] = std::array{point[0], point[1], point[2], point[3]};
  calls.push_back({answer, {wanted[0], wanted[1], wanted[2]}, {x1, x2, x3, x4}});
  if (answer == 2 || answer == 4) {
    if (wanted[0] != 0) objective = hs71_objective(point);
    if (wanted[1] != 0) constraints[0] = 25 - x1 * x2 * x3 * x4;
    if (wanted[2] != 0) constraints[1] = x1 * x1 + x2 * x2 + x3 * x3 + x4 * x4 - 40;
  }
  if (answer >= 3) {
    const std::array slopes{x4 * (2 * x1 + x2 + x3), x1 * x4, x1 * x4 + 1, x1 * (x1 + x2 + x3)};
    for (int j = 0; j < 4; ++j) {
      if (wanted[0] != 0) gradient[j] = slopes[j];
      if (wanted[1] != 0) jacobian[j] = -x1 * x2 * x3 * x4 / point[j];
      if (wanted[2] != 0) jacobian[4 + j] = 2 * point[j];
    }
  }
  if (tamper) tamper(answer, objective, gradient);
}

void Caller::n4mcl0() {
  const int m = mi + me;
  n4mcl0_(simul, &n, &m, x.data(), &f, c.data(), dual.data(), &p0, &eps, &imp, &io, &mode, &niter, &nsim,
          binf.data(), bsup.data(), nature.data(), iz.data(), &niz, dz.data(), &ndz,
          reinterpret_cast<int*>(this), nullptr, nullptr);
}

void Caller::n4mcl1() {
  n4mcl1_(simul, &n, &mi, &me, x.data(), &f, c.data(), dual.data(), &p0, &eps, &epsh, &imp, &io, &mode,
          &niter, &nsim, binf.data(), bsup.data(), nature.data(), iz.data(), &niz, dz.data(), &ndz,
          reinterpret_cast<int*>(this), nullptr, nullptr);
}

bool Caller::step() {
  n4mclr_(&irev, &indic, &n, &mi, &me, need.data(), x.data(), &f, c.data(), g.data(), a.data(), dual.data(),
          &p0, &eps, &epsh, &imp, &io, &mode, &niter, &nsim, binf.data(), bsup.data(), nature.data(),
          iz.data(), &niz, dz.data(), &ndz);
  if (irev > 0) simulate(indic, need.data(), x.data(), f, c.data(), g.data(), a.data());
  return irev > 0;
}

void Caller::n4mclr() {
  while (step()) {
  }
}

void Caller::set(int slot, int value) {
  mode = 2;
  iz.at(slot - 1) = value;
}

void Caller::set(int slot, double value) {
  mode = 2;
  dz.at(slot - 1) = value;
}

int Caller::count(int query) const {
  return static_cast<int>(std::count_if(calls.begin(), calls.end(),
                                        [=](const SimulatorCall& call) { return call.indic == query; }));
}

}  // namespace n4mcl::testing

void n4mclw_(const int* io, const char* line, std::size_t length) {
  using n4mcl::testing::printed;
  printed.text.append(line, length).push_back(' ');
  ++printed.lines;
  printed.unit = *io;
}
