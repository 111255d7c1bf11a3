/* Co-simulation: integrates to the end of a communication step, and locates the events on the way. */
#include "instance.h"

#define MOST_STEPS 5000000
#define MOST_SAMPLES 20000   /* of the indicators within one step of the integrator */
#define CHATTER_EVENTS 1000   /* so many in next to no time are taken for chattering */

typedef struct {
    Instance* m;
    double low, high, *at_low, *at_high;   /* a bracket around the first event */
    int samples;
} Search;

static void go_to(Instance* m, double t) {
    if (model.states) integrator_interpolate(m, t);
    m->state.time = t;
    outdate(m, KNOWNS);
    refresh(m);
}

/* The first indicator that is negative, from 1. */
static int crossed(const double* indicators) {
    int i;
    for (i = 0; i < model.held; i++)
        if (indicators[i] < 0) return i + 1;
    return 0;
}

static int sample(Search* s, double t, double* indicators) {
    go_to(s->m, t);
    model.indicators(t, s->m->y, s->m->k, indicators);
    s->samples++;
    return crossed(indicators);
}

static int bracket(Search* s, double low, const double* at_low, double high, const double* at_high) {
    s->low = low, s->high = high;
    memcpy(s->at_low, at_low, model.held * sizeof(double));
    memcpy(s->at_high, at_high, model.held * sizeof(double));
    return 1;
}

/* Looks for the first sign change. An indicator can dip below zero and return within a step, so the span is
   divided until each is nearly straight. The uneven division keeps in step with no periodic signal. */
static int scan(Search* s, double a, const double* at_a, double b, const double* at_b, int depth) {
    const double share = 0.4472135954999579;
    double middle = a + share * (b - a), *at_middle = s->m->scan + (size_t)(depth + 5) * model.held;
    int i, straight = depth >= model.least_scan_depth, early = sample(s, middle, at_middle);
    for (i = 0; i < model.held && straight; i++) {
        double rise = at_b[i] - at_a[i], bend = fabs(at_middle[i] - at_a[i] - share * rise);
        double margin = fmin(at_middle[i], fmin(at_a[i], at_b[i]));
        straight = bend <= (depth ? 0.1 : 0.01) * fmax(margin, 0.5 * fabs(rise));
    }
    if (!straight && depth < DEEPEST_SCAN && s->samples < MOST_SAMPLES)
        return scan(s, a, at_a, middle, at_middle, depth + 1) || scan(s, middle, at_middle, b, at_b, depth + 1);
    if (early) return bracket(s, a, at_a, middle, at_middle);
    return crossed(at_b) && bracket(s, middle, at_middle, b, at_b);
}

/* Narrows the bracket to rounding error, by secant steps with bisection whenever one end has stuck. */
static void narrow(Search* s, double* trial) {
    double resolution = fmax(DBL_EPSILON * fmax(fabs(s->low), fabs(s->high)), 1e-15 * (s->high - s->low));
    int i, run = 0;
    while (s->high - s->low > 2 * resolution) {
        double share = 1, t;
        for (i = 0; i < model.held; i++)
            if (s->at_high[i] < 0) share = fmin(share, s->at_low[i] / (s->at_low[i] - s->at_high[i]));
        if (abs(run) >= 2) share = abs(run) > 3 ? 0.5 : run > 0 ? share / 2 : fmin(2 * share, 0.5 + share / 2);
        t = fmin(fmax(s->low + share * (s->high - s->low), s->low + resolution), s->high - resolution);
        if (sample(s, t, trial)) {
            s->high = t, run = run > 0 ? run + 1 : 1;
            memcpy(s->at_high, trial, model.held * sizeof(double));
        } else {
            s->low = t, run = run < 0 ? run - 1 : -1;
            memcpy(s->at_low, trial, model.held * sizeof(double));
        }
    }
}

/* After a step from `start`, goes back to the first event in it. Gives its indicator from 1, or 0 for none. */
static int locate(Instance* m, double start) {
    size_t n = model.held;
    double end = m->state.time, *at_end = m->scan + n, *y_end = m->work;
    Search s;
    int found;
    s.m = m, s.samples = 0, s.at_low = m->scan + 2 * n, s.at_high = m->scan + 3 * n;
    model.indicators(end, m->y, m->k, at_end);
    memcpy(y_end, m->y, m->size * sizeof(double));
    if ((found = scan(&s, start, m->scan, end, at_end, 0))) narrow(&s, m->scan + 4 * n);
    if (found && s.high < end) {
        go_to(m, s.high);
    } else {
        memcpy(m->y, y_end, m->size * sizeof(double));
        m->state.time = end;
        m->state.level = UNKNOWNS;
    }
    return found ? crossed(s.at_high) : 0;
}

static int is_broken(Instance* m) {
    int i;
    model.verdicts(m->state.time, m->y, m->k, m->work);
    for (i = 0; i < model.checks; i++)
        if (m->work[i] == 0 && !model.check[i].warning) return 1;
    return 0;
}

/* An assertion that causes no event is found broken only after the step. The run ends where it broke. */
static int stop_at_fault(Instance* m, double low) {
    double high = m->state.time;
    int i;
    for (i = 0; i < 40; i++) {
        go_to(m, (low + high) / 2);
        *(is_broken(m) ? &high : &low) = m->state.time;
    }
    go_to(m, high);
    return check_assertions(m, 0) || fail(m, "An assertion is broken by rounding error at t = %.9g s.", high);
}

static int solvable_at(Instance* m, double t) {
    m->state.time = t;
    outdate(m, KNOWNS);
    return !refresh(m);
}

/* Without states the time just moves on, but only as far as the present branches have a solution. */
static int step(Instance* m, double stop, int* crossed) {
    double start = m->state.time, low = start, high = stop, middle;
    if (model.states) return integrator_step(m, stop, crossed);
    if (solvable_at(m, stop) || !model.held) return require_unknowns(m);
    while (high - low > time_resolution(fmax(fabs(start), fabs(stop)))) {
        middle = (low + high) / 2;
        *(solvable_at(m, middle) ? &low : &high) = middle;
    }
    if (!solvable_at(m, low > start ? low : high)) *crossed = stale_held(m);
    return 0;
}

int advance(Instance* m, double end) {
    State* s = &m->state;
    double burst_start = s->time, chatter = fmax(1e-3, 1e-5 * (end - s->time)) + 1e-11 * fabs(end);
    int steps, events = 0, jumped = s->inputs_changed;
    m->communication_step = end - s->time;
    if (jumped ? run_event(m, 1) : require_unknowns(m)) return 1;
    /* The step that suited the last jump of the inputs is a better guess than the one that followed its decay. */
    if (jumped && s->first_step > 0) s->step = fmin(s->step, s->first_step);
    for (steps = 0; s->time < end; steps++) {
        double start = s->time;
        int found = 0;
        if (steps == MOST_STEPS)
            return fail(m, "The integrator took %d steps and got only to t = %.9g s. A switch without an event "
                           "(noEvent, smooth, sign) may be chattering.", steps, start);
        if (model.held) model.indicators(start, m->y, m->k, m->scan);
        if (step(m, fmin(end, s->next_event), &found)) return 1;
        if (jumped && steps == 0) s->first_step = s->step;
        if (model.held && !found) found = locate(m, start);
        if (found && ++events % CHATTER_EVENTS == 0) {
            if (s->time - burst_start < (events < 100 * CHATTER_EVENTS ? chatter : 1))
                return fail(m, "%sThis condition chatters at t = %.9g s: it switches back as soon as it has switched. "
                               "Give it a hysteresis, or a smooth transition.", model.held_place[found - 1], s->time);
            burst_start = s->time;
        }
        if (found || s->next_event <= s->time + time_resolution(s->time)) {
            /* Sums of steps can fall short of a time event by rounding error, which must not delay it. */
            if (!found) s->time = fmax(s->time, s->next_event);
            remember_continuous(m);
            if (run_event(m, 1)) return 1;
        } else if (model.checks) {
            if (is_broken(m)) return stop_at_fault(m, start);
            if (check_assertions(m, 0)) return 1;
        }
    }
    remember_continuous(m);
    return 0;
}
