/* n4mcl from C (C99 or later). The manual's page is docs/c-and-cpp.md.
 *
 *     minimise f(x)  subject to  c_i(x) <= 0,  c_j(x) = 0,  lower <= x <= upper
 *
 * Functions are numbered: 0 the objective, then the inequalities, then the equalities.
 *
 * Every struct may grow at its end. Those that the caller fills start with their own size, and zero is the
 * default of every other member, so a program compiled today runs with any later library:
 *
 *     n4mcl_options options = {.size = sizeof options, .verbosity = 1};
 */
#ifndef N4MCL_N4MCL_H
#define N4MCL_N4MCL_H

#include <stddef.h>

#if defined(__GNUC__)
#define N4MCL_API __attribute__((visibility("default")))
#else
#define N4MCL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* How a run ended: the MODE of the Fortran entries. */
enum n4mcl_mode {
  N4MCL_MODE_UNDEFINED_START = -1, /* Or any other negative answer of the simulator at the start. */
  N4MCL_MODE_STOPPED = 0,
  N4MCL_MODE_CONVERGED = 1,
  N4MCL_MODE_BAD_CALL = 2,
  N4MCL_MODE_INFEASIBLE = 3,
  N4MCL_MODE_ITERATION_LIMIT = 4,
  N4MCL_MODE_SIMULATION_LIMIT = 5,
  N4MCL_MODE_STALLED = 6,
  N4MCL_MODE_UNBOUNDED = 7,
  N4MCL_MODE_WRONG_DERIVATIVE = 8,
  N4MCL_MODE_TIME_LIMIT = 9,
  N4MCL_MODE_OUT_OF_MEMORY = 10
};

enum n4mcl_query {
  N4MCL_QUERY_ITERATE = 1, /* Nothing to compute: x is the new iterate, and `values` its values. */
  N4MCL_QUERY_VALUES = 2,
  N4MCL_QUERY_GRADIENTS = 3, /* At a point whose values were just computed. */
  N4MCL_QUERY_BOTH = 4
};

enum n4mcl_answer { N4MCL_ANSWER_UNDEFINED = -1, N4MCL_ANSWER_STOP = 0, N4MCL_ANSWER_DONE = 1 };

enum n4mcl_method { N4MCL_METHOD_CURVED = 0, N4MCL_METHOD_LINEARISED = 1 };

enum n4mcl_differences {
  N4MCL_DIFFERENCES_NONE = 0,
  N4MCL_DIFFERENCES_FORWARD = 1, /* Switching to central near the end. */
  N4MCL_DIFFERENCES_CENTRAL = 2
};

/* The arrays are copied when the run begins. All but `start` may be null. */
typedef struct n4mcl_problem {
  size_t size;
  int variables;
  int inequalities;
  int equalities;
  const double* start;
  const double* lower; /* A magnitude of 1e20 or more is no bound. */
  const double* upper;
  const int* linear;         /* One a function: nonzero if it is linear. */
  const double* multipliers; /* Those of an earlier result, for a warm start. */
} n4mcl_problem;

typedef struct n4mcl_options {
  size_t size;
  int method;           /* An n4mcl_method. */
  int differences;      /* An n4mcl_differences. */
  int iteration_limit;  /* 3000 by default. */
  int simulation_limit; /* None by default. */
  double time_limit;    /* In seconds; none by default. */
  double tolerance;
  double equality_tolerance;
  double unbounded_below; /* An objective under this counts as unbounded. */
  int guard_objective;    /* Nonzero: ask for the objective only where every inequality holds. */
  int check_derivatives;  /* Nonzero: compare the gradients with differences at the start. */
  int iterate_period;     /* Send N4MCL_QUERY_ITERATE every so many iterations; never by default. */
  int verbosity;          /* 1 start and end, 3 a line per iteration, 4 and 5 more. */
  void (*log)(const char* line, void* log_user); /* Null: the standard output. A line has no newline. */
  void* log_user;
  /* For the linearised method only. */
  int sign_search;         /* Nonzero: equalities by the search over signs, not by the band. */
  int most_cuts;           /* Additional linearisations per iteration. */
  double objective_weight; /* The thesis's P0; 1e-3 by default. */
} n4mcl_options;

typedef struct n4mcl_request {
  int query;  /* An n4mcl_query. */
  int answer; /* The simulator's to change: an n4mcl_answer, N4MCL_ANSWER_DONE on entry. */
  int variables;
  int functions; /* The objective and the constraints. */
  const double* x;
  const int* need;   /* Nonzero for each function that is wanted. Computing more does no harm. */
  double* values;    /* One a function. */
  double* gradients; /* That of function i starts at gradients[i * variables]. */
  int iterations;    /* So far. */
  int simulations;
} n4mcl_request;

typedef struct n4mcl_result {
  int mode;            /* An n4mcl_mode. */
  int feasible;        /* Whether x is, whatever the mode. */
  const char* message; /* The verdict in words. */
  /* These three are null after a bad call, and if memory ran out before the first point. */
  const double* x;           /* The best point found. */
  const double* values;      /* One a function, at x. */
  const double* multipliers; /* One a variable for its bounds, then one a constraint. */
  double violation;
  double residual; /* Of the first-order conditions; negative if no gradient was known at x. */
  int iterations;
  int simulations;
  int value_calls;
  int gradient_calls;
  int blamed_function; /* What the message blames, from 0; -1 for none. */
  int blamed_variable;
} n4mcl_result;

typedef void (*n4mcl_simulator)(n4mcl_request* request, void* user);

/* Solves the problem. `options` may be null. The result is never null; free it with n4mcl_free_result. */
N4MCL_API const n4mcl_result* n4mcl_minimize(const n4mcl_problem* problem, const n4mcl_options* options,
                                             n4mcl_simulator simulator, void* user);

N4MCL_API void n4mcl_free_result(const n4mcl_result* result);

/* The same, step by step:
 *
 *     n4mcl_run* run = n4mcl_begin(&problem, &options);
 *     for (n4mcl_request* request; (request = n4mcl_next(run));) simulate(request);
 *     const n4mcl_result* result = n4mcl_end(run);
 */
typedef struct n4mcl_run n4mcl_run;

/* Null only if memory ran out. The next two take that null, and the result then says so. */
N4MCL_API n4mcl_run* n4mcl_begin(const n4mcl_problem* problem, const n4mcl_options* options);

/* Takes the answer to the last request and gives the next, or null when the run is over. */
N4MCL_API n4mcl_request* n4mcl_next(n4mcl_run* run);

/* Stops the run if it is not over, frees it, and gives its result. */
N4MCL_API const n4mcl_result* n4mcl_end(n4mcl_run* run);

/* The library's version, such as "1.0.0". */
N4MCL_API const char* n4mcl_version(void);

#ifdef __cplusplus
}
#endif

#endif
