/* A library built without Eigen solves a problem that is large enough for sparse algebra, refuses one that is
 * too large for dense algebra, and says each time what it lacks. */
#include <n4mcl/n4mcl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void sum_of_squares(n4mcl_request* request, void* user) {
  (void)user;
  request->values[0] = 0;
  for (int k = 0; k < request->variables; ++k) {
    request->values[0] += (request->x[k] - 1) * (request->x[k] - 1);
    request->gradients[k] = 2 * (request->x[k] - 1);
  }
}

static int ends_as(int variables, int mode) {
  double* start = calloc((size_t)variables, sizeof *start);
  const n4mcl_problem problem = {.size = sizeof problem, .variables = variables, .start = start};
  const n4mcl_result* result = n4mcl_minimize(&problem, NULL, sum_of_squares, NULL);
  const int as_expected = result->mode == mode && strstr(result->message, "lacks Eigen") != NULL;
  puts(result->message);
  n4mcl_free_result(result);
  free(start);
  return as_expected;
}

int main(void) { return ends_as(201, N4MCL_MODE_CONVERGED) && ends_as(20001, N4MCL_MODE_BAD_CALL) ? 0 : 1; }
