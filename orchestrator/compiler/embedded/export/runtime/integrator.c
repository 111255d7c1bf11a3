/* Drives CasADi's Rosenbrock method one step at a time, with our own error weights and linear solver. */
#include "instance.h"
#include "rosenbrock.h"

/* The FMI standard suggests this share of the nominal value as the absolute tolerance. */
#define NOMINAL_SHARE 0.01
/* Assumed: a meter is as exact as need be if its error is the tolerance times what it gains in so many
   communication steps at its highest rate. Its own size would allow more with every day that passes. */
#define METER_STEPS 10
/* Assumed: over this share of the time, Euler's method adds less error than any tolerance allows. */
#define LONGEST_HOP 1e-10

struct Integrator {
    struct casadi_ivp_data data;   /* first, so that CasADi's callbacks can find the rest */
    struct casadi_ivp_prob problem;
    struct casadi_rosenbrock_data method;
    struct casadi_rosenbrock_prob tableau;
    Instance* instance;
    Matrix matrix;
    double *work, *jacobian;
    casadi_int* patterns;
    double origin;   /* CasADi's time starts from zero at each step, so that late steps can be as short as early ones */
    double error;    /* of the last attempt, as a share of what is allowed */
    int unsolved;    /* the loop, from 1, that last failed in this step */
    int worst;       /* the state with the largest error */
};

static casadi_int* dense_column(casadi_int* pattern, int rows) {
    int i;
    pattern[0] = rows, pattern[1] = 1, pattern[2] = 0, pattern[3] = rows;
    for (i = 0; i < rows; i++) pattern[4 + i] = i;
    return pattern;
}

Integrator* integrator_new(void) {
    Integrator* s = (Integrator*)calloc(1, sizeof(Integrator));
    casadi_int *none, size = 0;
    double* work;
    int i, unknowns = model.loops.pattern.size;
    if (!s) return NULL;
    none = s->patterns = (casadi_int*)calloc(model.pattern.size + 12, sizeof(casadi_int));
    s->jacobian = new_doubles((size_t)model.pattern.entries + model.pattern.size);
    if (none) {
        rosenbrock_constants(&s->problem, &s->tableau);
        s->problem.nx1 = s->problem.nx_err = model.states;
        s->problem.nz1 = unknowns;
        s->problem.max_num_steps = 1;
        for (i = 0; i < IVP_NUM_JAC; i++) s->problem.sp_jac[i] = none;
        if (model.uses_time) {
            s->problem.sp_jac[IVP_ODE_T] = dense_column(none + 3, model.states);
            s->problem.sp_jac[IVP_ALG_T] = dense_column(none + 7 + model.states, unknowns);
        }
        s->tableau.ivp = s->data.prob = &s->problem;
        s->tableau.sp_iter = s->tableau.sp_iter_v = s->tableau.sp_iter_r = none;
        s->tableau.sp_alg_v = s->tableau.sp_alg_r = none;
        s->method.prob = &s->tableau;
        casadi_ivp_setup(&s->problem);
        casadi_rosenbrock_setup(&s->tableau);
        casadi_ivp_work(&s->problem, NULL, NULL, NULL, &size);
        casadi_rosenbrock_work(&s->tableau, NULL, NULL, NULL, &size);
        s->work = new_doubles((size_t)size);
    }
    if (matrix_new(&s->matrix, &model.pattern) || !s->jacobian || !(work = s->work)) {
        integrator_free(s);
        return NULL;
    }
    casadi_ivp_set_work(&s->data, NULL, NULL, NULL, &work);
    casadi_rosenbrock_set_work(&s->method, NULL, NULL, NULL, &work);
    return s;
}

void integrator_free(Integrator* s) {
    if (!s) return;
    matrix_free(&s->matrix);
    free(s->patterns);
    free(s->jacobian);
    free(s->work);
    free(s);
}

static int casadi_rosenbrock_factorize(struct casadi_ivp_data* d, struct casadi_rosenbrock_data* r) {
    Integrator* s = (Integrator*)d;
    const Pattern* p = &model.pattern;
    double shift = 1 / r->h_gamma;
    int e;
    for (e = 0; e < p->entries; e++) s->matrix.entries[e] = -s->jacobian[e];
    for (e = 0; e < model.states; e++) s->matrix.entries[e] += shift;   /* the diagonal comes first */
    return matrix_factorise(&s->matrix, 1);
}

static void casadi_rosenbrock_solve(struct casadi_ivp_data* d, struct casadi_rosenbrock_data* r, casadi_real* v) {
    (void)r;
    matrix_solve(&((Integrator*)d)->matrix, v);
}

static casadi_real casadi_ivp_error_norm(struct casadi_ivp_data* d) {
    Integrator* s = (Integrator*)d;
    const Instance* m = s->instance;
    double *error = d->y_stage, sum = 0, largest = 0;
    int i;
    casadi_clear(error, d->prob->ny);
    casadi_mv_dense(d->U, d->prob->ny, d->prob->n_stages, d->prob->m_err, error, 0);
    for (i = 0; i < model.states; i++) {
        double before = fabs(d->y0[i]), after = fabs(d->y[i]), size = before > after ? before : after, share;
        if (model.is_meter[i]) {
            double rate = fabs(d->y[i] - d->y0[i]) / d->h;
            double gain = (rate > m->peak_rate[i] ? rate : m->peak_rate[i]) * m->communication_step;
            size = size < gain ? gain : size < METER_STEPS * gain ? size : METER_STEPS * gain;
        }
        share = error[i] / (size + NOMINAL_SHARE * model.nominal[i]);
        share *= share;
        if (!(share <= largest) && largest == largest) largest = share, s->worst = i;
        sum += share;
    }
    return s->error = sqrt(sum / model.states) / m->state.tolerance;
}

static void linearise(Instance* m) {
    Integrator* s = m->integrator;
    int i, entries = model.pattern.entries, count = entries + (model.uses_time ? m->size : 0);
    model.jacobian(s->origin, m->y, m->k, s->jacobian);
    /* An infinite slope, as of a square root at zero, is left to the error control. */
    for (i = 0; i < count; i++)
        if (!isfinite(s->jacobian[i])) s->jacobian[i] = 0;
    memcpy(s->data.jac, s->jacobian + entries, (count - entries) * sizeof(double));
}

static int stalled(Instance* m) {
    int i;
    model.rates(m->state.time, m->y, m->k, m->work);
    for (i = 0; i < model.states; i++)
        if (!isfinite(m->work[i]))
            return fail(m, "der(%s) is not a finite number at t = %.9g s. Look for a division by zero, or a root or "
                           "logarithm of a negative number.", model.state_name[i], m->state.time);
    i = m->integrator->worst;
    return fail(m, "The integrator cannot get past t = %.9g s, where %s = %g. The solution may grow without "
                   "bound there, or leave the range in which the equations are defined.",
                m->state.time, model.state_name[i], m->y[i]);
}

/* The loops are solved at every stage. Left to the method as algebraic equations, a limiter inside one causes
   errors that its estimate does not see. Their rows in the matrix then only supply the states' exact Jacobian. */
static int evaluate(Instance* m, struct casadi_ivp_data* d) {
    double t = m->integrator->origin + d->t_arg, *y = d->y_stage, *z = y + model.states;
    size_t bytes = (m->size - model.states) * sizeof(double);
    if (bytes && d->stage && newton_solve(&m->newton, t, y, z, m->k)) {
        memcpy(z, m->y + model.states, bytes);
        if ((m->integrator->unsolved = newton_solve(&m->newton, t, y, z, m->k))) return 1;
    }
    model.rates(t, y, m->k, d->res);
    if (bytes) memset(d->res + model.states, 0, bytes);
    return 0;
}

static int attempt(Instance* m, double length) {
    Integrator* s = m->integrator;
    struct casadi_ivp_data* d = &s->data;
    memcpy(d->y, m->y, m->size * sizeof(double));
    d->t = 0;
    d->pause = 1;
    casadi_ivp_advance(d, length, length, 0);
    while (casadi_rosenbrock_forward(d, &s->method)) {
        if (d->task == IVP_EVAL_RHS) d->fail = evaluate(m, d);
        if (d->task == IVP_STEP_CONTROL) casadi_ivp_control(d);
    }
    return d->status != IVP_SUCCESS;
}

/* The classical rule. CasADi's own is smoother, and so slow to lengthen the step after a jump of the inputs. */
static double next_step(const Integrator* s) {
    const struct casadi_ivp_data* d = &s->data;
    double factor = s->problem.safety * pow(s->error + DBL_MIN, -1.0 / (s->problem.order_err + 1));
    double step = d->h * fmin(factor, d->n_reject ? 1 : s->problem.fac_max);
    return d->last_clipped ? fmax(step, d->h_next) : step;
}

static int keep_step(Instance* m) {
    const struct casadi_ivp_data* d = &m->integrator->data;
    int i;
    m->state.step = next_step(m->integrator);
    for (i = 0; i < model.states; i++)
        if (model.is_meter[i] && fabs(d->y[i] - d->y0[i]) > m->peak_rate[i] * d->h)
            m->peak_rate[i] = fabs(d->y[i] - d->y0[i]) / d->h;
    return 0;
}

/* A branch may be undefined past its condition, as in `if h > 0 then sqrt(h) else 0`, so that no step reaches the
   event. Hops over it with Euler's method, and gives the held value that is then stale. */
static int hop(Instance* m, double stop) {
    Integrator* s = m->integrator;
    double *from = s->data.y, *rates = s->data.res, length, longest = LONGEST_HOP * fmax(fabs(s->origin), 1);
    int i, stale = 0;
    memcpy(from, m->y, m->size * sizeof(double));
    outdate(m, KNOWNS);
    refresh(m);
    model.rates(s->origin, m->y, m->k, rates);
    for (i = 0; i < model.states; i++)
        if (!isfinite(rates[i])) return stale_held(m);
    for (length = s->problem.h_min; !stale && length < longest; length *= 4) {
        m->state.time = fmin(s->origin + length, stop);
        for (i = 0; i < model.states; i++) m->y[i] = from[i] + length * rates[i];
        outdate(m, KNOWNS);
        stale = stale_held(m);
    }
    if (stale) return stale;
    m->state.time = s->origin;
    memcpy(m->y, from, m->size * sizeof(double));
    outdate(m, KNOWNS);
    return 0;
}

/* Takes one step, no further than `stop`. */
int integrator_step(Instance* m, double stop, int* crossed) {
    Integrator* s = m->integrator;
    struct casadi_ivp_data* d = &s->data;
    State* state = &m->state;
    double length = stop - state->time;
    int failed;
    s->instance = m;
    s->origin = state->time;
    s->problem.h_min = fmax(1e-14 * fmin(length, 1), DBL_EPSILON * fabs(state->time));
    d->h_next = state->step > 0 ? fmax(state->step, s->problem.h_min) : 1e-3 * length;
    d->err_prev = 1;
    d->n_reject = d->last_rejected = 0;
    s->unsolved = 0;
    linearise(m);
    for (;;) {
        if (attempt(m, length)) {
            failed = s->unsolved;
            break;
        }
        state->time = d->t < length ? s->origin + d->t : stop;
        memcpy(m->y, d->y, m->size * sizeof(double));
        outdate(m, KNOWNS);
        if (!(failed = refresh(m))) return keep_step(m);
        state->time = s->origin;
        memcpy(m->y, d->y0, m->size * sizeof(double));
        if ((d->h_next = d->h / 4) < s->problem.h_min) break;
    }
    state->step = 0;
    if (model.held && (*crossed = hop(m, stop))) return 0;
    return failed ? newton_fail(m, &m->newton, failed) : stalled(m);
}

/* Sets y to its value at a time within the last step. */
void integrator_interpolate(Instance* m, double t) {
    struct casadi_ivp_data* d = &m->integrator->data;
    casadi_ivp_dense_weights(d, (t - m->integrator->origin) / d->h);
    /* The change is summed on its own, or rounding would make y jitter just after an event. */
    casadi_clear(m->y, m->size);
    casadi_mv_dense(d->U, m->size, d->prob->n_stages, d->w_dense, m->y, 0);
    casadi_axpy(m->size, 1, d->y0, m->y);
}
