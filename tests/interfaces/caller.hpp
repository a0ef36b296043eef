// A program that calls the Fortran 77 entries on Hock-Schittkowski 71, with every argument open to a test.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace n4mcl::testing {

// What the library has written through N4MCLW, which these tests replace, since this was last called.
struct Printed {
  std::string text;  // The lines, joined by spaces.
  int lines = 0;
  int unit = 0;
};
Printed take_printed();

struct SimulatorCall {
  int indic;
  std::array<int, 3> need;
  std::array<double, 4> x;
  bool operator==(const SimulatorCall&) const = default;
};

struct Caller {
  explicit Caller(double weight = 0) : p0(weight) {}

  void n4mcl0();
  void n4mcl1();
  void n4mclr();
  // One call of N4MCLR and the simulation it asks for. False once the run is over.
  bool step();
  // Computes only what is asked, records the call, and then lets `tamper` change the reply.
  void simulate(int& answer, const int* wanted, const double* point, double& objective, double* constraints,
                double* gradient, double* jacobian);
  void set(int slot, int value);
  void set(int slot, double value);
  int count(int query) const;

  int n = 4;
  int mi = 1;
  int me = 1;
  std::array<double, 4> x{1, 5, 5, 1};
  double f = -7;
  std::array<double, 2> c{};
  std::array<double, 6> dual{};
  double p0;
  double eps = 0;
  double epsh = 0;
  int imp = 0;
  int io = 17;
  int mode = 1;
  int niter = 2000;
  int nsim = 200000;
  std::array<double, 4> binf{1, 1, 1, 1};
  std::array<double, 4> bsup{5, 5, 5, 5};
  std::array<int, 3> nature{};
  std::array<int, 64> iz{};
  int niz = 64;
  std::array<double, 68> dz{};  // With room for the typical sizes.
  int ndz = 64;

  int irev = 0;
  int indic = 0;
  std::array<int, 3> need{};
  std::array<double, 4> g{};
  std::array<double, 8> a{};

  std::vector<SimulatorCall> calls;
  std::function<void(int& answer, double& objective, double* gradient)> tamper;
};

double hs71_objective(const double* x);
inline constexpr double hs71_optimum = 17.01401729;

}  // namespace n4mcl::testing
