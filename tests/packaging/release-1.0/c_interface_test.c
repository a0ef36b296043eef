/* n4mcl.h from C, on the point of the unit disc nearest to (3, 4), where f = 16. */
#include <n4mcl/n4mcl.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

static void check(int holds, const char* claim, int line) {
  if (holds) return;
  printf("line %d: %s\n", line, claim);
  ++failures;
}

#define CHECK(claim) check((claim), #claim, __LINE__)

static const double start[2] = {-2, 1};
static const n4mcl_problem disc = {.size = sizeof disc, .variables = 2, .inequalities = 1, .start = start};

/* `user` counts the calls. */
static void simulate(n4mcl_request* request, void* user) {
  const double* x = request->x;
  CHECK(request->variables == 2 && request->functions == 2 && request->answer == N4MCL_ANSWER_DONE);
  if (request->query == N4MCL_QUERY_ITERATE) return;
  CHECK(request->simulations == ++*(int*)user);
  request->values[0] = (x[0] - 3) * (x[0] - 3) + (x[1] - 4) * (x[1] - 4);
  request->values[1] = x[0] * x[0] + x[1] * x[1] - 1;
  for (int j = 0; j < 2; ++j) {
    request->gradients[j] = 2 * (x[j] - 3 - j);
    request->gradients[2 + j] = 2 * x[j];
  }
}

static void count_line(const char* line, void* user) {
  CHECK(strchr(line, '\n') == NULL);
  ++*(int*)user;
}

static void steps_equal_the_direct_call(int method) {
  int calls = 0;
  int lines = 0;
  int iterates = 0;
  const n4mcl_options options = {.size = sizeof options,
                                 .method = method,
                                 .iterate_period = 1,
                                 .verbosity = 3,
                                 .log = count_line,
                                 .log_user = &lines};
  const n4mcl_result* direct = n4mcl_minimize(&disc, &options, simulate, &calls);
  CHECK(direct->mode == N4MCL_MODE_CONVERGED && direct->feasible && direct->simulations == calls);
  CHECK(direct->values[0] > 16 - 1e-4 && direct->values[0] < 16 + 1e-4);
  CHECK(direct->multipliers[2] > 3.99 && direct->multipliers[2] < 4.01);
  CHECK(lines > direct->iterations && direct->message[0] != '\0');

  calls = 0;
  n4mcl_run* run = n4mcl_begin(&disc, &options);
  for (n4mcl_request* request; (request = n4mcl_next(run));) {
    iterates += request->query == N4MCL_QUERY_ITERATE;
    simulate(request, &calls);
  }
  CHECK(n4mcl_next(run) == NULL);
  const n4mcl_result* stepped = n4mcl_end(run);
  CHECK(stepped->x[0] == direct->x[0] && stepped->x[1] == direct->x[1]);
  CHECK(stepped->simulations == direct->simulations && stepped->iterations == iterates);
  n4mcl_free_result(direct);
  n4mcl_free_result(stepped);
}

static void a_run_may_be_ended_at_any_step(void) {
  for (int steps = 0; steps < 6; ++steps) {
    int calls = 0;
    n4mcl_run* run = n4mcl_begin(&disc, NULL);
    for (int step = 0; step < steps; ++step) simulate(n4mcl_next(run), &calls);
    const n4mcl_result* result = n4mcl_end(run);
    CHECK(result->mode == N4MCL_MODE_STOPPED && result->x != NULL);
    n4mcl_free_result(result);
  }
}

static int is_refused(const n4mcl_problem* problem, const n4mcl_options* options, const char* words) {
  int calls = 0;
  const n4mcl_result* result = n4mcl_minimize(problem, options, simulate, &calls);
  const int refused = result->mode == N4MCL_MODE_BAD_CALL && result->x == NULL && calls == 0 &&
                      strstr(result->message, words) != NULL;
  n4mcl_free_result(result);
  return refused;
}

static void bad_arguments_are_named(void) {
  const size_t size = sizeof(n4mcl_options);
  CHECK(is_refused(NULL, NULL, "problem is null"));
  CHECK(is_refused(&(n4mcl_problem){.variables = 2, .start = start}, NULL, "problem.size = 0"));
  CHECK(is_refused(&(n4mcl_problem){.size = sizeof disc, .variables = 2}, NULL, "problem.start"));
  CHECK(is_refused(&(n4mcl_problem){.size = sizeof disc, .variables = -2}, NULL, "= -2"));
  CHECK(is_refused(&disc, &(n4mcl_options){.size = size - 1}, "options.size"));
  CHECK(is_refused(&disc, &(n4mcl_options){.size = (size_t)-1}, "options.size"));
  CHECK(is_refused(&disc, &(n4mcl_options){.size = size, .method = 2}, "options.method = 2"));
  CHECK(is_refused(&disc, &(n4mcl_options){.size = size, .differences = 3}, "options.differences = 3"));
  CHECK(is_refused(&disc, &(n4mcl_options){.size = size, .iteration_limit = -1}, "iteration_limit = -1"));
  CHECK(is_refused(&disc, &(n4mcl_options){.size = size, .objective_weight = 1}, "objective_weight = 1"));

  const n4mcl_result* result = n4mcl_minimize(&disc, NULL, NULL, NULL);
  CHECK(result->mode == N4MCL_MODE_BAD_CALL && strstr(result->message, "simulator") != NULL);
  n4mcl_free_result(result);
}

static void a_null_run_reports_that_memory_ran_out(void) {
  CHECK(n4mcl_next(NULL) == NULL);
  const n4mcl_result* result = n4mcl_end(NULL);
  CHECK(result->mode == N4MCL_MODE_OUT_OF_MEMORY && result->x == NULL);
  n4mcl_free_result(result);
  n4mcl_free_result(NULL);
}

int main(void) {
  steps_equal_the_direct_call(N4MCL_METHOD_CURVED);
  steps_equal_the_direct_call(N4MCL_METHOD_LINEARISED);
  a_run_may_be_ended_at_any_step();
  bad_arguments_are_named();
  a_null_run_reports_that_memory_ran_out();
  CHECK(strncmp(n4mcl_version(), "1.", 2) == 0);
  return failures == 0 ? 0 : 1;
}
