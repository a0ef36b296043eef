// Hock-Schittkowski 71 from C++.
#include <iostream>
#include <n4mcl/n4mcl.hpp>

int main() {
  using n4mcl::Gradient, n4mcl::Point;
  n4mcl::Problem problem{.start = {1, 5, 5, 1}, .lower = {1, 1, 1, 1}, .upper = {5, 5, 5, 5}};
  problem.objective = {[](Point x) { return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]; },
                       [](Point x, Gradient g) {
                         g[0] = x[3] * (2 * x[0] + x[1] + x[2]);
                         g[1] = x[0] * x[3];
                         g[2] = x[0] * x[3] + 1;
                         g[3] = x[0] * (x[0] + x[1] + x[2]);
                       }};
  problem.inequalities = {{[](Point x) { return 25 - x[0] * x[1] * x[2] * x[3]; },
                           [](Point x, Gradient g) {
                             for (int j = 0; j < 4; ++j) g[j] = -x[0] * x[1] * x[2] * x[3] / x[j];
                           }}};
  problem.equalities = {{[](Point x) { return x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] - 40; },
                         [](Point x, Gradient g) {
                           for (int j = 0; j < 4; ++j) g[j] = 2 * x[j];
                         }}};
  const n4mcl::Result result = n4mcl::minimize(problem);
  std::cout << result.message << "\nf = " << result.objective << '\n';
  return result.converged() ? 0 : 1;
}
