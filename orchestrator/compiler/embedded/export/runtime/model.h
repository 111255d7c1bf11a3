/* What the generated code tells the runtime about one model. All of it is constant. */
#ifndef MODEL_H
#define MODEL_H

/* However the sources are built, no name from here on may bind to one in the importer or the C library.
   So this header is included after those of the system. */
#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility push(hidden)
#endif

/* Evaluates expressions of the time, the unknowns y and the knowns k. */
typedef void Function(double t, const double* y, const double* k, double* out);

/* The entries of a sparse square matrix, and the places that its LU factors take in a fixed pivot order. */
typedef struct {
    int size, entries, below_diagonal;
    const int *row, *column, *slot;   /* of each entry */
    const int* order;                 /* the unknown of each pivot, then the pivot of each unknown */
    const int *start, *diagonal;      /* slots, for each row of the factors */
    const int* target;                /* the unknown in each slot */
    const int *sweep, *sweep_slot;    /* substitution, forward then back: pairs of unknowns, and their factor */
} Pattern;

/* Equations that are solved by iteration, in blocks that each need only the earlier ones. */
typedef struct {
    Pattern pattern;
    int blocks;
    const int* block_end;
    const double* nominal;
    const char* const* name;
    Function *residual, *jacobian;
} Loops;

typedef struct {
    const char* const* text;   /* one more piece than there are values */
    int first_value, values, warning, in_when;
} Check;

typedef struct {
    const char* name;
    int place;        /* in the instance's values, or for a String in `strings` */
    char type;        /* r, i, b or s */
    char settable;    /* p for a parameter, u for an input */
} Variable;

typedef struct {
    const char* guid;
    double tolerance;

    /* An instance's values are y (states, then iterated unknowns), the knowns in this order, and the results. */
    int states;
    int parameters, inputs, free_parameters, held, memory, samples; /* and then the flags initial and at_event */
    int from_parameters, from_knowns;
    int outputs, others;

    int continuous_memory, instants, message_values, least_scan_depth;
    int variables, checks;
    const Variable* variable;
    const Check* check;
    const char* const* strings;
    const char* const* state_name;
    const char* const* held_place;
    const double *defaults, *nominal;
    const int* is_meter;   /* for each state: nothing depends on it */

    Function *derive_from_parameters, *derive_from_knowns;
    Function* rates;       /* derivatives, then residuals */
    Function* jacobian;    /* of the rates: the entries of `pattern`, then the derivatives by time */
    Pattern pattern;
    int uses_time;
    Loops loops, initial_loops;
    Function* initial_guess;
    Function* start;       /* states, free parameters, memory, guesses for the loops */
    Function* indicators;  /* positive until an event is due */
    Function* update;      /* held values, memory, states */
    Function* schedule;    /* starts and intervals of samples, instants */
    Function *verdicts, *messages;
    Function *output_values, *other_values;
} Model;

extern const Model model;

#endif
