/* The C API of conecut, for C99 and later. docs/reference/c-api.md is its manual.
 *
 * This header changes by addition only: no function, and no value of a constant, is ever changed or removed.
 *
 * - A function that returns an int returns CONECUT_OK or a negative error code. No exception leaves it.
 * - Indices count from 0. Arrays and strings that are passed in are copied.
 * - A pointer may be null where its comment says "optional", and an array may where it has no entries.
 * - An array is returned through (capacity, values, size). `size` is optional and gets the number of entries. With a
 *   null `values` that is all; otherwise a smaller capacity is an error. A string's entries include its final zero.
 * - Sparse rows are compressed: row i has the entries starts[i] to starts[i + 1] - 1 of `indices` and `values`.
 *   Entries with the same index add up.
 */
#ifndef CONECUT_CONECUT_H
#define CONECUT_CONECUT_H

#include <math.h>

#ifdef __GNUC__
#define CONECUT_API __attribute__((visibility("default")))
#else
#define CONECUT_API
#endif

/* A missing bound or side. No finite number stands for it. */
#define CONECUT_INFINITY HUGE_VAL

#ifdef __cplusplus
extern "C" {
#endif

typedef struct conecut_model conecut_model;
typedef struct conecut_solver conecut_solver;
typedef struct conecut_result conecut_result;
typedef struct conecut_iis conecut_iis;
typedef struct conecut_relaxation conecut_relaxation;
/* What a callback sees. It is valid during that call, on its thread. */
typedef struct conecut_context conecut_context;

/* ---- Constants. Each list may grow. ---- */

/* Return codes. */
enum {
  CONECUT_OK = 0,
  CONECUT_STOP = 1,               /* for a callback to return: the solve ends as CONECUT_STATUS_INTERRUPTED */
  CONECUT_ERROR_ARGUMENT = -1,    /* a null pointer, a bad index, size or constant, or a number such as NaN */
  CONECUT_ERROR_MODEL = -2,       /* the model as a whole cannot be solved, as when it is not convex */
  CONECUT_ERROR_OPTION = -3,      /* an unknown option, or a value that it does not take */
  CONECUT_ERROR_FILE = -4,        /* a file that cannot be read or written */
  CONECUT_ERROR_MEMORY = -5,      /* a handle that the call was changing can now only be freed */
  CONECUT_ERROR_UNAVAILABLE = -6, /* there is no such value, as for the point of an infeasible model */
  CONECUT_ERROR_STATE = -7,       /* the call is not allowed during a solve, or in this kind of callback */
  CONECUT_ERROR_CALLBACK = -8,    /* a callback returned a negative value */
  CONECUT_ERROR_ABANDONED = -9,   /* in a callback: the search is leaving it, so return at once, with any value */
  CONECUT_ERROR_OTHER = -10
};

/* Senses. */
enum { CONECUT_MINIMIZE = 1, CONECUT_MAXIMIZE = -1 };

/* The elements of a model. Each kind has its own indices. */
enum {
  CONECUT_VARIABLE = 0,
  CONECUT_ROW = 1,
  CONECUT_CONE = 2, /* quadratic, rotated, exponential, dual exponential or semidefinite */
  CONECUT_NORM = 3,
  CONECUT_POWER_CONE = 4, /* or a dual one */
  CONECUT_QUADRATIC_ROW = 5,
  CONECUT_INDICATOR = 6,
  CONECUT_INDICATOR_CONE = 7,
  CONECUT_ORDERED_SET = 8
};

/* Cones, of a vector v. Only the last three take parameters. */
enum {
  CONECUT_CONE_QUADRATIC = 0,        /* v0 >= ||v1, v2, ...|| */
  CONECUT_CONE_ROTATED = 1,          /* 2 v0 v1 >= ||v2, v3, ...||^2 with v0, v1 >= 0 */
  CONECUT_CONE_EXPONENTIAL = 2,      /* v0 >= v1 exp(v2 / v1) with v1 > 0, and its closure */
  CONECUT_CONE_DUAL_EXPONENTIAL = 3, /* v0 >= -v2 exp(v1 / v2 - 1) with v2 < 0, and its closure */
  CONECUT_CONE_SEMIDEFINITE = 4,     /* the lower triangle of a positive semidefinite matrix, by rows and unscaled */
  CONECUT_CONE_P_NORM = 5,           /* v0 >= ||v1, v2, ...||_p, where p is the one parameter */
  CONECUT_CONE_POWER = 6,     /* k parameters weigh the geometric mean of k heads, which bounds the rest's norm */
  CONECUT_CONE_DUAL_POWER = 7 /* the same, with each head divided by its share of the weights */
};

/* The outcomes of a solve. */
enum {
  CONECUT_STATUS_NONE = -1, /* where a status is asked for and there is none */
  CONECUT_STATUS_OPTIMAL = 0,
  CONECUT_STATUS_INFEASIBLE = 1,
  CONECUT_STATUS_UNBOUNDED = 2,
  CONECUT_STATUS_TIME_LIMIT = 3,
  CONECUT_STATUS_NODE_LIMIT = 4,
  CONECUT_STATUS_MEMORY_LIMIT = 5,
  CONECUT_STATUS_INTERRUPTED = 6,
  CONECUT_STATUS_NUMERICAL_TROUBLE = 7,
  CONECUT_STATUS_CUTOFF = 8,
  CONECUT_STATUS_TARGET = 9
};

/* Figures of a result or a context. Objectives and bounds are in the model's own sense. */
enum {
  CONECUT_INFO_OBJECTIVE = 0,
  CONECUT_INFO_BOUND = 1,
  CONECUT_INFO_GAP = 2,
  CONECUT_INFO_NODES = 3,
  CONECUT_INFO_SECONDS = 4,
  CONECUT_INFO_VIOLATION = 5,
  CONECUT_INFO_LP_ITERATIONS = 6,
  CONECUT_INFO_IPM_ITERATIONS = 7,
  CONECUT_INFO_POOL_SIZE = 8,
  CONECUT_INFO_POOL_BOUND = 9,
  CONECUT_INFO_OPEN_NODES = 10,
  CONECUT_INFO_DEPTH = 11,
  CONECUT_INFO_TOTAL_CHANGE = 12
};

/* Where a cut is valid: in the whole tree, or below the node. */
enum { CONECUT_GLOBAL = 0, CONECUT_LOCAL = 1 };

/* The parts of an element. Variables, rows and quadratic rows come in parts, and the others whole. */
enum {
  CONECUT_PART_WHOLE = 0,
  CONECUT_PART_LOWER = 1,
  CONECUT_PART_UPPER = 2,
  CONECUT_PART_INTEGRALITY = 3,
  CONECUT_PART_SEMICONTINUITY = 4
};

/* The outcomes of a search for an irreducible infeasible set. */
enum {
  CONECUT_IIS_IRREDUCIBLE = 0,
  CONECUT_IIS_INFEASIBLE = 1, /* the set is infeasible, and not proved irreducible */
  CONECUT_IIS_FEASIBLE = 2,   /* the model is, so there are no members */
  CONECUT_IIS_UNDECIDED = 3   /* the model was shown neither feasible nor infeasible */
};

/* Why a member is in the set. */
enum {
  CONECUT_MEMBER_NEEDED = 0,   /* the other members have a point */
  CONECUT_MEMBER_UNPROVED = 1, /* a limit or numerical trouble came first */
  CONECUT_MEMBER_CONVEXITY = 2 /* the solver refuses the others without it */
};

/* Each returns CONECUT_OK to go on, a positive value such as CONECUT_STOP to end the solve with what it has found, or
 * a negative one to make it fail with CONECUT_ERROR_CALLBACK. It must not leave by longjmp. */
typedef int (*conecut_callback)(conecut_context* context, void* data);
typedef int (*conecut_line_callback)(const char* line, void* data);

/* ---- The library ---- */

/* "major.minor.patch" */
CONECUT_API const char* conecut_version(void);
/* The message of this thread's last failed call, which the next failure replaces. Never null. */
CONECUT_API const char* conecut_last_error(void);
/* Such as "optimal", or "unknown" for a value that is no status. */
CONECUT_API const char* conecut_status_name(int status);

/* ---- Models. A call that fails leaves the model unchanged, unless memory ran out. ---- */

/* A function that makes a handle sets it to null when it fails. Freeing null does nothing. */
CONECUT_API int conecut_model_create(conecut_model** model);
CONECUT_API int conecut_model_copy(const conecut_model* model, conecut_model** copy);
CONECUT_API void conecut_model_free(conecut_model* model);

/* In the functions that add something, `name` is optional, and so are `index` and `first`, which get its index. */

CONECUT_API int conecut_model_add_variable(conecut_model* model, double lower, double upper, int is_integer,
                                           const char* name, int* index);
/* Each array is optional. Without them, the variables are free and continuous. */
CONECUT_API int conecut_model_add_variables(conecut_model* model, int count, const double* lower, const double* upper,
                                            const int* is_integer, int* first);
/* lower <= the sum of values[k] x[indices[k]] <= upper */
CONECUT_API int conecut_model_add_row(conecut_model* model, int terms, const int* indices, const double* values,
                                      double lower, double upper, const char* name, int* index);
/* `lower` and `upper` are optional. */
CONECUT_API int conecut_model_add_rows(conecut_model* model, int count, const int* starts, const int* indices,
                                       const double* values, const double* lower, const double* upper, int* first);
/* The vector of `size` sparse rows, plus the optional `offsets`, lies in the cone. The index is that of a
 * CONECUT_CONE, a CONECUT_NORM or a CONECUT_POWER_CONE. */
CONECUT_API int conecut_model_add_cone(conecut_model* model, int cone, int size, const int* starts, const int* indices,
                                       const double* values, const double* offsets, int num_parameters,
                                       const double* parameters, int* index);
/* A row with the further terms coefficients[k] x[first[k]] x[second[k]]. No factor of 1/2 or 2 is implied. */
CONECUT_API int conecut_model_add_quadratic_row(conecut_model* model, int terms, const int* indices,
                                                const double* values, int products, const int* first, const int* second,
                                                const double* coefficients, double lower, double upper,
                                                const char* name, int* index);
/* A row that holds wherever the variable `binary` has the `value` 0 or 1. */
CONECUT_API int conecut_model_add_indicator(conecut_model* model, int binary, int value, int terms, const int* indices,
                                            const double* values, double lower, double upper, const char* name,
                                            int* index);
/* The same for a quadratic or rotated cone, or a p-norm. */
CONECUT_API int conecut_model_add_indicator_cone(conecut_model* model, int binary, int value, int cone, int size,
                                                 const int* starts, const int* indices, const double* values,
                                                 const double* offsets, int num_parameters, const double* parameters,
                                                 const char* name, int* index);
/* At most `type` of the variables, which is 1 or 2, are nonzero, and those are neighbours in the list. */
CONECUT_API int conecut_model_add_ordered_set(conecut_model* model, int type, int count, const int* variables,
                                              const char* name, int* index);

/* Each of these two replaces the whole objective. */
CONECUT_API int conecut_model_set_objective(conecut_model* model, int sense, int terms, const int* indices,
                                            const double* values, double constant);
CONECUT_API int conecut_model_set_quadratic_objective(conecut_model* model, int sense, int terms, const int* indices,
                                                      const double* values, int products, const int* first,
                                                      const int* second, const double* coefficients, double constant);
CONECUT_API int conecut_model_set_cost(conecut_model* model, int variable, double cost);
CONECUT_API int conecut_model_set_bounds(conecut_model* model, int variable, double lower, double upper);
CONECUT_API int conecut_model_set_integer(conecut_model* model, int variable, int is_integer);
/* The variable is zero or in [lower, upper]. Its bounds become the least that hold both. */
CONECUT_API int conecut_model_set_semicontinuous(conecut_model* model, int variable, double lower, double upper);
CONECUT_API int conecut_model_set_row_bounds(conecut_model* model, int row, double lower, double upper);
/* Of an entry of a CONECUT_CONE. */
CONECUT_API int conecut_model_set_cone_offset(conecut_model* model, int index, int entry, double offset);
/* Of a CONECUT_VARIABLE or a CONECUT_ROW. */
CONECUT_API int conecut_model_set_name(conecut_model* model, int element, int index, const char* name);

CONECUT_API int conecut_model_count(const conecut_model* model, int element, int* count);
CONECUT_API int conecut_model_sense(const conecut_model* model, int* sense);
/* Empty when none was given. */
CONECUT_API int conecut_model_name(const conecut_model* model, int element, int index, int capacity, char* name,
                                   int* size);
/* Each output of these two is optional. */
CONECUT_API int conecut_model_variable(const conecut_model* model, int variable, double* lower, double* upper,
                                       double* cost, int* is_integer);
CONECUT_API int conecut_model_row(const conecut_model* model, int row, double* lower, double* upper, int capacity,
                                  int* indices, double* values, int* size);
/* The objective at a point, and its worst violation of the model. Both outputs are optional. */
CONECUT_API int conecut_model_evaluate(const conecut_model* model, int count, const double* x, double* objective,
                                       double* violation);

/* ---- Files. The optional `warn` gets each doubt about a file, and what it returns is ignored. ---- */

CONECUT_API int conecut_model_read(const char* path, conecut_line_callback warn, void* data, conecut_model** model);
CONECUT_API int conecut_model_write(const conecut_model* model, const char* path, conecut_line_callback warn,
                                    void* data);
/* Variables that the file leaves out get NaN if `is_partial`, as a start takes them. */
CONECUT_API int conecut_model_read_solution(const conecut_model* model, const char* path, int is_partial, int capacity,
                                            double* x, int* size);
CONECUT_API int conecut_model_write_solution(const conecut_model* model, const char* path, int count, const double* x);

/* ---- Solvers. Different ones may run at once. ---- */

/* Copies the optional model. */
CONECUT_API int conecut_solver_create(const conecut_model* model, conecut_solver** solver);
/* Not during its solve. */
CONECUT_API void conecut_solver_free(conecut_solver* solver);
/* The solver's own copy, which may change between solves. It is freed with the solver. */
CONECUT_API int conecut_solver_model(conecut_solver* solver, conecut_model** model);

/* Any option can be set and read as text. */
CONECUT_API int conecut_solver_set_option(conecut_solver* solver, const char* name, const char* value);
CONECUT_API int conecut_solver_set_number(conecut_solver* solver, const char* name, double value);
CONECUT_API int conecut_solver_option(const conecut_solver* solver, const char* name, int capacity, char* value,
                                      int* size);
CONECUT_API int conecut_solver_number(const conecut_solver* solver, const char* name, double* value);
CONECUT_API int conecut_solver_read_options(conecut_solver* solver, const char* path);

/* A value for each variable, or NaN to leave it open. A start serves the next solve; hints stay until a count of 0. */
CONECUT_API int conecut_solver_set_start(conecut_solver* solver, int count, const double* x);
CONECUT_API int conecut_solver_set_hints(conecut_solver* solver, int count, const double* x);
CONECUT_API int conecut_solver_set_priority(conecut_solver* solver, int variable, int priority);

/* If a checkpoint cannot be written, this returns CONECUT_ERROR_FILE and still gives the result. */
CONECUT_API int conecut_solver_solve(conecut_solver* solver, conecut_result** result);
/* Ends the running solve, or else the next one. Safe from any thread and from a signal handler. */
CONECUT_API int conecut_solver_interrupt(conecut_solver* solver);
/* Makes the next solve forget the earlier ones. */
CONECUT_API int conecut_solver_reset(conecut_solver* solver);
/* Each solve then saves its state there. A null path turns that off. */
CONECUT_API int conecut_solver_set_checkpoint(conecut_solver* solver, const char* path);
CONECUT_API int conecut_solver_resume(conecut_solver* solver, const char* path);

/* ---- Results. They outlive their solver. ---- */

CONECUT_API void conecut_result_free(conecut_result* result);
CONECUT_API int conecut_result_status(const conecut_result* result, int* status);
CONECUT_API int conecut_result_info(const conecut_result* result, int info, double* value);
CONECUT_API int conecut_result_x(const conecut_result* result, int capacity, double* x, int* size);
/* The points of the pool, with the best at rank 0. `objective` is optional. */
CONECUT_API int conecut_result_pool(const conecut_result* result, int rank, double* objective, int capacity, double* x,
                                    int* size);
/* With the option duals=on: of all rows, quadratic rows or indicators, or the reduced costs of the variables. */
CONECUT_API int conecut_result_duals(const conecut_result* result, int element, int capacity, double* duals, int* size);
/* Of the entries of one CONECUT_CONE, CONECUT_NORM or CONECUT_POWER_CONE. */
CONECUT_API int conecut_result_cone_duals(const conecut_result* result, int element, int index, int capacity,
                                          double* duals, int* size);
/* As JSON. */
CONECUT_API int conecut_result_write(const conecut_result* result, const char* path);

/* ---- Callbacks. `data` is passed on to each call, and stays the caller's. ---- */

/* Each of these four replaces the one before it, and null removes it. They are called one at a time, from any thread.
 */

/* For each line of the log, without its line break. Without this, the solver is silent. */
CONECUT_API int conecut_solver_set_log(conecut_solver* solver, conecut_line_callback callback, void* data);
/* For each new incumbent. */
CONECUT_API int conecut_solver_on_incumbent(conecut_solver* solver, conecut_callback callback, void* data);
/* For each new incumbent, and after each node. */
CONECUT_API int conecut_solver_on_progress(conecut_solver* solver, conecut_callback callback, void* data);
/* For each point that could become the incumbent. It passes unless the callback adds a row that it violates. */
CONECUT_API int conecut_solver_set_lazy_rows(conecut_solver* solver, conecut_callback callback, void* data);

/* Each of these two adds a plugin, or replaces that of the same name. Several threads may call one at once. */

/* For each round of cuts at a fractional node. It has the option cuts.NAME. */
CONECUT_API int conecut_solver_add_separator(conecut_solver* solver, const char* name, conecut_callback callback,
                                             void* data);
/* For each fractional node. It becomes the value of the option `branching`. */
CONECUT_API int conecut_solver_add_branching_rule(conecut_solver* solver, const char* name, conecut_callback callback,
                                                  void* data);

/* The model that is being solved. The handle is valid as long as the context. */
CONECUT_API int conecut_context_model(conecut_context* context, const conecut_model** model);
CONECUT_API int conecut_context_info(conecut_context* context, int info, double* value);
/* A value for each variable: the incumbent, the point that lazy rows judge, or the solution of the node's relaxation.
 */
CONECUT_API int conecut_context_x(conecut_context* context, int capacity, double* x, int* size);
/* At a node: the bounds of a variable there. Both outputs are optional. */
CONECUT_API int conecut_context_bounds(conecut_context* context, int variable, double* lower, double* upper);
/* At a node: the integer variables that are fractional, with their values. Either array is optional. */
CONECUT_API int conecut_context_fractional(conecut_context* context, int capacity, int* variables, double* values,
                                           int* size);
CONECUT_API int conecut_context_add_lazy_row(conecut_context* context, int terms, const int* indices,
                                             const double* values, double lower, double upper);
/* In a separator. A cut must keep the model's optimal points. One that the node's solution meets is dropped. */
CONECUT_API int conecut_context_add_cut(conecut_context* context, int terms, const int* indices, const double* values,
                                        double lower, double upper, int scope);
/* In a branching rule: variable <= floor(value), or variable >= floor(value) + 1. Without this call, or if that does
 * not cut off the node's solution, the default rule decides. */
CONECUT_API int conecut_context_branch(conecut_context* context, int variable, double value);

/* ---- Infeasible models; see docs/how-to/infeasibility.md. Outputs that are numbers are optional, except `value`. ----
 *
 * The two searches take the solver's model, options and log, and conecut_solver_interrupt ends them. They use none of
 * its other callbacks, so lazy rows do not count. */

CONECUT_API int conecut_solver_find_iis(conecut_solver* solver, conecut_iis** iis);
CONECUT_API void conecut_iis_free(conecut_iis* iis);
/* `cause` is the status that left the model undecided or members unproved. `members` is their number. */
CONECUT_API int conecut_iis_outcome(const conecut_iis* iis, int* outcome, int* cause, int* members);
CONECUT_API int conecut_iis_member(const conecut_iis* iis, int member, int* element, int* index, int* part,
                                   int* necessity);
/* A new model of the members alone, over the variables that they hold. */
CONECUT_API int conecut_iis_model(const conecut_iis* iis, conecut_model** model);
/* As JSON. */
CONECUT_API int conecut_iis_write(const conecut_iis* iis, const char* path);

/* Moves sides of linear rows and bounds by the least weighted sum that makes the model feasible. A weight is positive,
 * and CONECUT_INFINITY for a side that must stay. The arrays list `count` exceptions to the first two weights, where
 * CONECUT_PART_WHOLE is both sides. With `optimize`, the model's objective chooses among the least relaxations. */
CONECUT_API int conecut_solver_relax_to_feasibility(conecut_solver* solver, double row_weight, double bound_weight,
                                                    int count, const int* side_elements, const int* side_indices,
                                                    const int* side_parts, const double* weights, int optimize,
                                                    conecut_relaxation** relaxation);
CONECUT_API void conecut_relaxation_free(conecut_relaxation* relaxation);
/* The statuses of the search for the least sum and of that for the objective, and the number of changes. */
CONECUT_API int conecut_relaxation_status(const conecut_relaxation* relaxation, int* status, int* objective_status,
                                          int* changes);
/* CONECUT_INFO_TOTAL_CHANGE, CONECUT_INFO_BOUND on that, CONECUT_INFO_OBJECTIVE or CONECUT_INFO_SECONDS. */
CONECUT_API int conecut_relaxation_info(const conecut_relaxation* relaxation, int info, double* value);
CONECUT_API int conecut_relaxation_change(const conecut_relaxation* relaxation, int change, int* element, int* index,
                                          int* part, double* from, double* to);
CONECUT_API int conecut_relaxation_x(const conecut_relaxation* relaxation, int capacity, double* x, int* size);
/* A new model, with the sides moved. */
CONECUT_API int conecut_relaxation_model(const conecut_relaxation* relaxation, conecut_model** model);
/* As JSON. */
CONECUT_API int conecut_relaxation_write(const conecut_relaxation* relaxation, const char* path);

/* ---- Loadable plugins ---- */

/* Not in the library: a module for `conecut solve --plugin FILE` defines it, to set options and add callbacks. The
 * handle is valid during the call, and its model is still empty. Any value but CONECUT_OK ends the program. */
CONECUT_API int conecut_plugin_init(conecut_solver* solver);

#ifdef __cplusplus
}
#endif

#endif
