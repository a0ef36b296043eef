// The 24 problems of the thesis's annexes, for C++ programs. The problems themselves are Fortran 77.
#pragma once

#include <string>
#include <vector>

namespace n4mcl::thesis {

// A Modulopt simulator. These read none of the three user arrays and keep no state.
using Simulator = void (*)(int* indic, const int* n, const int* m, const int* need, const double* x,
                           double* f, double* c, double* g, double* a, int* izs, float* rzs, double* dzs);

struct Problem {
  std::string name;  // "a1_05" is problem 5 of Annex 1
  int variables = 0;
  int inequalities = 0;
  int equalities = 0;
  std::vector<double> start;
  std::vector<double> lower;  // infinite where there is no bound
  std::vector<double> upper;
  std::vector<int> nature;  // the objective, then each constraint: 1 if linear
  double optimum = 0;
  std::vector<double> other_minima;
  Simulator simulator = nullptr;

  int constraints() const { return inequalities + equalities; }
};

// Annex 1, then Annex 2.
std::vector<Problem> problems();

}  // namespace n4mcl::thesis
