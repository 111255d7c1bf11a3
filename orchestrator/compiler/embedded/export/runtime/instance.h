/* One running model. Everything that changes is in here, so instances share nothing. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2Functions.h"
#include "model.h"

typedef struct {
    const Pattern* pattern;
    double *entries, *factors, *work;
    double *sweep, *scale;   /* the factors in the order of substitution, and the inverse pivots */
    double* dense;   /* allocated when the fixed pivot order first fails */
    int* swaps;
    int is_dense;
} Matrix;

typedef struct {
    const Loops* loops;
    Matrix matrix;
    double* work;
} Newton;

typedef enum { INSTANTIATED, INITIALISING, RUNNING, ENDED } Phase;

/* What is up to date. Each level needs those before it. */
typedef enum { NOTHING, PARAMETERS, KNOWNS, UNKNOWNS } Level;

/* With the values, all that a saved state holds. */
typedef struct {
    Phase phase;
    Level level;
    int has_outputs, has_others, is_initialised, inputs_changed;
    double time, tolerance, next_event;
    double step, first_step;
} State;

typedef struct Integrator Integrator;

typedef struct {
    State state;
    double* values;
    size_t count;
    /* Views into the values. */
    double *y, *k, *held, *memory, *sampling, *initial, *at_event, *outputs, *others;
    double *samples_taken, *peak_rate, *warned;

    /* Reading after a change of inputs runs their events; a further change takes those back. */
    State undo_state;
    double* undo_values;
    int can_undo;

    int size;   /* of y */
    double *work, *initial_unknowns, *scan;
    Newton newton, initial_newton;
    Integrator* integrator;
    int states_were_reset;
    double communication_step;

    char* name;
    fmi2Type type;
    fmi2CallbackFunctions callbacks;
} Instance;

#define HAS_EVENTS (model.held + model.memory + model.samples > 0)
#define DEEPEST_SCAN 20

/* Functions that return int give 0 on success. */

double* new_doubles(size_t count);
int fail(Instance* m, const char* format, ...);
void report(Instance* m, fmi2Status status, const char* text);
Instance* instance_new(void);
void instance_free(Instance* m);
void instance_reset(Instance* m);
void outdate(Instance* m, Level level);
int refresh(Instance* m);
int require_unknowns(Instance* m);
int check_assertions(Instance* m, int in_when);

int matrix_new(Matrix* a, const Pattern* pattern);
void matrix_free(Matrix* a);
int matrix_factorise(Matrix* a, int forgiving);
void matrix_solve(const Matrix* a, double* b);

int newton_solve(Newton* n, double t, double* y, double* z, const double* k);
int newton_fail(Instance* m, const Newton* n, int block);

int initialise(Instance* m);
int leave_initialisation(Instance* m);
void remember_continuous(Instance* m);
int run_event(Instance* m, int checked);
/* A held value that would change, from 1. If the loops have no solution, any of them may be the cause. */
int stale_held(Instance* m);
int event_is_due(Instance* m);
double time_resolution(double t);

Integrator* integrator_new(void);
void integrator_free(Integrator* s);
/* With `*crossed` set to a held value, from 1, the step went just past the end of its branch. */
int integrator_step(Instance* m, double stop, int* crossed);
void integrator_interpolate(Instance* m, double t);

int advance(Instance* m, double end);

#endif
