/* Sparse LU in a pivot order fixed at compile time, and dense LU with pivoting for when that order is unsound. */
#include "instance.h"

/* Assumed: elimination may cancel or swell a pivot by this much, which leaves half of a double's digits. */
#define MOST_GROWTH 1e8

int matrix_new(Matrix* a, const Pattern* pattern) {
    a->pattern = pattern;
    a->entries = new_doubles((size_t)pattern->entries + pattern->size);
    a->factors = new_doubles(pattern->start[pattern->size]);
    a->work = new_doubles(pattern->size);
    a->sweep = new_doubles(pattern->start[pattern->size]);
    a->scale = new_doubles(pattern->size);
    return !a->sweep || !a->scale || !a->entries || !a->factors || !a->work;
}

void matrix_free(Matrix* a) {
    free(a->entries);
    free(a->factors);
    free(a->work);
    free(a->sweep);
    free(a->scale);
    free(a->dense);
    free(a->swaps);
}

static int factorise_sparse(Matrix* a) {
    const Pattern* p = a->pattern;
    const int *target = p->target, *start = p->start, *diagonal = p->diagonal, *rank = p->order + p->size;
    double *lu = a->factors, *row = a->work;
    int i, j, e;
    memset(lu, 0, start[p->size] * sizeof(double));
    for (e = 0; e < p->entries; e++) lu[p->slot[e]] = a->entries[e];
    for (i = 0; i < p->size; i++) {
        double before = fabs(lu[diagonal[i]]), after;
        for (e = start[i]; e < start[i + 1]; e++) row[target[e]] = lu[e];
        for (e = start[i]; e < diagonal[i]; e++) {
            int earlier = rank[target[e]];
            double factor = row[target[e]] *= lu[diagonal[earlier]];
            if (factor == 0) continue;
            for (j = diagonal[earlier] + 1; j < start[earlier + 1]; j++) row[target[j]] -= factor * lu[j];
        }
        for (e = start[i]; e < start[i + 1]; e++) lu[e] = row[target[e]];
        after = fabs(lu[diagonal[i]]);
        if (!(after * MOST_GROWTH > before && after < before * MOST_GROWTH)) return 1;
        a->scale[p->order[i]] = lu[diagonal[i]] = 1 / lu[diagonal[i]];
    }
    for (e = 0; e < p->below_diagonal; e++) a->sweep[e] = lu[p->sweep_slot[e]];
    for (; e < start[p->size] - p->size; e++) a->sweep[e] = lu[p->sweep_slot[e]] * a->scale[p->sweep[2 * e]];
    return 0;
}

static int factorise_dense(Matrix* a, int forgiving) {
    const Pattern* p = a->pattern;
    size_t n = p->size, i, j, c;
    double *lu, *scale = a->work;
    int e;
    if (!a->dense) a->dense = new_doubles(n * n);
    if (!a->swaps) a->swaps = (int*)calloc(n + 1, sizeof(int));
    if (!(lu = a->dense) || !a->swaps) return 1;
    memset(lu, 0, n * n * sizeof(double));
    for (i = 0; i < n; i++) scale[i] = DBL_MIN;
    for (e = 0; e < p->entries; e++) {
        lu[p->row[e] * n + p->column[e]] = a->entries[e];
        scale[p->row[e]] = fmax(scale[p->row[e]], fabs(a->entries[e]));
    }
    for (c = 0; c < n; c++) {
        size_t best = c;
        for (i = c + 1; i < n; i++)
            if (fabs(lu[i * n + c]) / scale[i] > fabs(lu[best * n + c]) / scale[best]) best = i;
        a->swaps[c] = (int)best;
        scale[best] = scale[c];
        for (j = 0; j < n && best != c; j++) {
            double kept = lu[c * n + j];
            lu[c * n + j] = lu[best * n + j];
            lu[best * n + j] = kept;
        }
        if (lu[c * n + c] == 0 && forgiving) lu[c * n + c] = INFINITY;
        if (!(fabs(lu[c * n + c]) > 0)) return 1;
        for (i = c + 1; i < n; i++) {
            double factor = lu[i * n + c] /= lu[c * n + c];
            if (factor == 0) continue;
            for (j = c + 1; j < n; j++) lu[i * n + j] -= factor * lu[c * n + j];
        }
    }
    return 0;
}

/* If `forgiving`, an unknown that a singular matrix leaves open is taken as zero. */
int matrix_factorise(Matrix* a, int forgiving) {
    a->is_dense = factorise_sparse(a);
    return a->is_dense && factorise_dense(a, forgiving);
}

static void solve_dense(const Matrix* a, double* b) {
    size_t n = a->pattern->size, i, j;
    for (i = 0; i < n; i++) {
        double value = b[a->swaps[i]];
        b[a->swaps[i]] = b[i];
        for (j = 0; j < i; j++) value -= a->dense[i * n + j] * b[j];
        b[i] = value;
    }
    for (i = n; i-- > 0;) {
        for (j = i + 1; j < n; j++) b[i] -= a->dense[i * n + j] * b[j];
        b[i] /= a->dense[i * n + i];
    }
}

void matrix_solve(const Matrix* a, double* b) {
    const Pattern* p = a->pattern;
    const int *pair = p->sweep, size = p->size;
    const double *factor = a->sweep, *turn = factor + p->below_diagonal, *end = factor + p->start[size] - size;
    int i;
    if (a->is_dense) {
        solve_dense(a, b);
        return;
    }
    for (; factor < turn; factor++, pair += 2) b[pair[0]] -= *factor * b[pair[1]];
    for (i = 0; i < size; i++) b[i] *= a->scale[i];
    for (; factor < end; factor++, pair += 2) b[pair[0]] -= *factor * b[pair[1]];
}
