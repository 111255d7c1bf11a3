/* Damped Newton iteration for algebraic loops. Progress is judged by the size of the correction, so the
   equations need no scaling. */
#include <stdio.h>

#include "instance.h"

#define CONVERGED 1e-11
#define ROUNDING_FLOOR 1e-7   /* a correction this small that cannot be improved on is rounding error */
#define MOST_ITERATIONS 200
#define MOST_NUDGES 6
#define PROBE 1e-5   /* well above the rounding floor, and still near */

typedef struct {
    Newton* n;
    double t, *y, *z;
    const double* k;
    int first, end;   /* the unknowns being solved for */
} Problem;

/* The residuals of the active unknowns. Gives whether all are exactly zero. */
static int residuals(const Problem* p, double* r) {
    int i, zero = 1;
    p->n->loops->residual(p->t, p->y, p->k, r);
    for (i = 0; i < p->n->loops->pattern.size; i++) {
        if (i < p->first || i >= p->end) r[i] = 0;
        zero &= r[i] == 0;
    }
    return zero;
}

static int factorise(const Problem* p) {
    const Pattern* pattern = &p->n->loops->pattern;
    double* entries = p->n->matrix.entries;
    int e;
    p->n->loops->jacobian(p->t, p->y, p->k, entries);
    for (e = 0; e < pattern->entries; e++) {
        int row = pattern->row[e], column = pattern->column[e];
        if (row < p->first || row >= p->end || column < p->first || column >= p->end) entries[e] = row == column;
        if (!isfinite(entries[e])) return 1;
    }
    return matrix_factorise(&p->n->matrix, 0);
}

/* Turns residuals into a correction, and gives its size relative to `at`. */
static double correction(const Problem* p, double* r, const double* at) {
    double sum = 0;
    int i;
    matrix_solve(&p->n->matrix, r);
    for (i = p->first; i < p->end; i++) {
        double share = r[i] / (fabs(at[i]) + p->n->loops->nominal[i]);
        sum += share * share;
    }
    return sqrt(sum);
}

static void move(const Problem* p, const double* from, const double* step, double share) {
    int i;
    for (i = p->first; i < p->end; i++) p->z[i] = from[i] - share * step[i];
}

/* Whether the correction takes an unknown away from zero by orders of magnitude. */
static int escapes(const Problem* p, const double* from, const double* step) {
    int i;
    for (i = p->first; i < p->end; i++)
        if (from[i] != 0 && fabs(step[i]) > 1e3 * fabs(from[i])) return 1;
    return 0;
}

/* Where the slope is all but infinite, as of a square root at zero flow, the correction is tiny however far the
   root is. Goes on past the correction, and stays there if that is still an improvement. */
static int lies_further(const Problem* p, const double* from, const double* step, double length, double* next) {
    move(p, from, step, PROBE / length);
    residuals(p, next);
    return correction(p, next, from) < (1 - 1e-6) * length;
}

/* Negative `most_nudges` go downwards. */
static int iterate(const Problem* p, int most_nudges) {
    int size = p->n->loops->pattern.size, iteration, i, nudges = 0;
    double *step = p->n->work, *next = step + size, *from = next + size;
    for (iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        double length = NAN, left = NAN, share = 1;
        if (residuals(p, step)) return 0;
        memcpy(from, p->z, size * sizeof(double));
        if (!factorise(p)) length = correction(p, step, from);
        if (length < CONVERGED) {
            if (escapes(p, from, step) && lies_further(p, from, step, length, next)) continue;
            move(p, from, step, 1);
            return 0;
        }
        for (; isfinite(length) && share * fmax(length, 1) > 1e-6; share *= 0.4) {
            move(p, from, step, share);
            residuals(p, next);
            left = correction(p, next, from);
            if (left < (1 - share / 4) * length) break;
            /* The whole correction is not the last word: at a square root's zero it overshoots by as much again. */
            if (length < ROUNDING_FLOOR && share < 1) {
                if (!isfinite(left)) return 1;
                if (lies_further(p, from, step, length, next)) {
                    left = PROBE;
                    break;
                }
                move(p, from, step, 0);
                return 0;
            }
            left = NAN;
        }
        if (left < CONVERGED) {
            move(p, p->z, next, 1);
            return 0;
        }
        if (isfinite(left)) continue;
        /* Stuck, as at a start value of zero where the slope is zero or the logarithm undefined. */
        if (nudges == abs(most_nudges)) return 1;
        for (i = p->first; i < p->end; i++) {
            double reach = 0.01 * pow(10, nudges) * (1 + 0.37 * ((i - p->first) % 7));
            p->z[i] = from[i] + copysign(reach, most_nudges) * (0.01 * fabs(from[i]) + p->n->loops->nominal[i]);
        }
        nudges++;
    }
    return 1;
}

/* Half corrections, taken whether or not they seem to help. They reach a root at which slopes vanish or are
   infinite, as in a pipe network whose pump has stopped, where the line search loses its way. */
static int relax(const Problem* p) {
    int size = p->n->loops->pattern.size, iteration;
    double *step = p->n->work, *from = step + 2 * size, length = INFINITY;
    for (iteration = 0; iteration < MOST_ITERATIONS && length > CONVERGED; iteration++) {
        if (residuals(p, step)) return 0;
        if (factorise(p)) return 1;
        memcpy(from, p->z, size * sizeof(double));
        length = correction(p, step, from);
        move(p, from, step, 0.5);
    }
    return !(length <= CONVERGED) || iterate(p, 0);
}

static int solve_block(const Problem* p, const double* guess) {
    size_t bytes = (p->end - p->first) * sizeof(double);
    if (!iterate(p, MOST_NUDGES)) return 0;
    memcpy(p->z + p->first, guess + p->first, bytes);
    if (!relax(p)) return 0;
    memcpy(p->z + p->first, guess + p->first, bytes);
    return iterate(p, -MOST_NUDGES);
}

/* Solves for z, which is a part of y. Gives 0, or the block that failed, from 1; z is then as it was. */
int newton_solve(Newton* n, double t, double* y, double* z, const double* k) {
    const Loops* loops = n->loops;
    size_t bytes = loops->pattern.size * sizeof(double);
    double* guess = n->work + 3 * loops->pattern.size;
    Problem p;
    int block;
    p.n = n, p.t = t, p.y = y, p.z = z, p.k = k, p.first = 0, p.end = loops->pattern.size;
    memcpy(guess, z, bytes);
    if (loops->blocks > 1 && !iterate(&p, 0)) return 0;
    memcpy(z, guess, bytes);
    for (block = 0; block < loops->blocks; block++, p.first = p.end) {
        p.end = loops->block_end[block];
        if (solve_block(&p, guess)) {
            memcpy(z, guess, bytes);
            return block + 1;
        }
    }
    return 0;
}

int newton_fail(Instance* m, const Newton* n, int block) {
    const Loops* loops = n->loops;
    char names[1000] = "";
    int first = block > 1 ? loops->block_end[block - 2] : 0, i;
    for (i = first; i < loops->block_end[block - 1] && i < first + 8; i++)
        snprintf(names + strlen(names), 120, "%s%s", i > first ? ", " : "", loops->name[i]);
    return fail(m, "The %sequations for %s could not be solved at t = %.9g s. They may be singular, have no "
                   "solution, or need better start values.",
                n == &m->initial_newton ? "initial " : "", names, m->state.time);
}
