/* Hock-Schittkowski 71 from C. The simulator computes everything, whatever it is asked for. */
#include <n4mcl/n4mcl.h>
#include <stdio.h>

static void simulate(n4mcl_request* request, void* user) {
  const double* x = request->x;
  const double squared_radius = *(const double*)user;
  const double sum = x[0] + x[1] + x[2];
  const double product = x[0] * x[1] * x[2] * x[3];
  double* value = request->values;
  double(*gradient)[4] = (double(*)[4])request->gradients;

  value[0] = x[0] * x[3] * sum + x[2];
  value[1] = 25 - product;
  value[2] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] - squared_radius;
  gradient[0][0] = x[3] * (sum + x[0]);
  gradient[0][1] = x[0] * x[3];
  gradient[0][2] = x[0] * x[3] + 1;
  gradient[0][3] = x[0] * sum;
  for (int j = 0; j < 4; ++j) {
    gradient[1][j] = -product / x[j];
    gradient[2][j] = 2 * x[j];
  }
}

int main(void) {
  const n4mcl_problem problem = {.size = sizeof problem,
                                 .variables = 4,
                                 .inequalities = 1,
                                 .equalities = 1,
                                 .start = (double[]){1, 5, 5, 1},
                                 .lower = (double[]){1, 1, 1, 1},
                                 .upper = (double[]){5, 5, 5, 5}};
  double squared_radius = 40;
  const n4mcl_result* result = n4mcl_minimize(&problem, NULL, simulate, &squared_radius);
  const int converged = result->mode == N4MCL_MODE_CONVERGED;

  puts(result->message);
  if (result->feasible) printf("f = %.4f\n", result->values[0]);
  n4mcl_free_result(result);
  return converged ? 0 : 1;
}
