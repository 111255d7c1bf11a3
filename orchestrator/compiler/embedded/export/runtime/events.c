/* Initialisation and event iteration. */
#include "instance.h"

#define MOST_ITERATIONS 200

double time_resolution(double t) { return 8 * DBL_EPSILON * fabs(t); }

/* Copies values over, and gives the last that changed, from 1. */
static int take(double* to, const double* from, int count) {
    int i, changed = 0;
    for (i = 0; i < count; i++) {
        if (to[i] != from[i] && !(isnan(to[i]) && isnan(from[i]))) changed = i + 1;
        to[i] = from[i];
    }
    return changed;
}

/* Lets the held values follow once. `m->work` is left with the next memory and states. */
static int follow(Instance* m, int* failed) {
    int changed;
    /* Stale held values may leave the equations without a solution, which matters only if they stay. */
    *failed = refresh(m);
    model.update(m->state.time, m->y, m->k, m->work);
    changed = take(m->held, m->work, model.held);
    if (changed) outdate(m, PARAMETERS);
    return changed;
}

static int undecided(Instance* m, int held) {
    return fail(m, "%sThis condition keeps changing at t = %.9g s: each outcome leads to the other.",
                model.held_place[held - 1], m->state.time);
}

/* Stores the values for pre() and applies reinit(). Gives whether that changed anything. */
static int commit(Instance* m) {
    const double* memory = m->work + model.held;
    int continuous = model.continuous_memory;
    int changed = take(m->memory + continuous, memory + continuous, model.memory - continuous);
    int reset = take(m->y, memory + model.memory, model.states);
    take(m->memory, memory, continuous);
    m->states_were_reset |= reset;
    outdate(m, PARAMETERS);
    return changed || reset;
}

int initialise(Instance* m) {
    double t = m->state.time, *free_parameters = m->held - model.free_parameters;
    int turn, changed = 0, failed = 0, failed_initial = 0, i;
    if (m->state.is_initialised) return 0;
    *m->initial = 1;
    memset(m->held, 0, model.held * sizeof(double));
    for (turn = 0; turn < MOST_ITERATIONS; turn++) {
        model.initial_guess(t, m->y, m->k, m->initial_unknowns);
        failed_initial = newton_solve(&m->initial_newton, t, m->initial_unknowns, m->initial_unknowns, m->k);
        model.start(t, m->initial_unknowns, m->k, m->work);
        take(m->y, m->work, model.states);
        take(free_parameters, m->work + model.states, model.free_parameters);
        take(m->memory, m->work + model.states + model.free_parameters, model.memory);
        take(m->y + model.states, m->work + model.states + model.free_parameters + model.memory, m->size - model.states);
        outdate(m, NOTHING);
        if (!(changed = follow(m, &failed))) break;
    }
    if (changed) return undecided(m, changed);
    if (failed_initial) return newton_fail(m, &m->initial_newton, failed_initial);
    for (i = 0; i < model.states; i++)
        if (!isfinite(m->y[i]))
            return check_assertions(m, 0) || fail(m, "The initial value of %s is not a finite number.", model.state_name[i]);
    if (failed) return newton_fail(m, &m->newton, failed);
    m->state.is_initialised = 1;
    return 0;
}

int leave_initialisation(Instance* m) {
    int failed, i;
    if (initialise(m) || check_assertions(m, 1) || check_assertions(m, 0)) return 1;
    follow(m, &failed);
    commit(m);
    *m->initial = 0;
    refresh(m);
    model.schedule(m->state.time, m->y, m->k, m->work);
    for (i = 0; i < model.samples; i++) {
        double start = m->work[i], interval = m->work[model.samples + i];
        if (!(interval > 0)) return fail(m, "The interval of sample() must be positive, not %g.", interval);
        m->samples_taken[i] = fmax(0, ceil((m->state.time - start) / interval - 1e-9));
    }
    return run_event(m, 1);
}

/* pre() of a continuous variable is its value just before the event. */
void remember_continuous(Instance* m) {
    if (!model.continuous_memory) return;
    model.update(m->state.time, m->y, m->k, m->work);
    take(m->memory, m->work + model.held, model.continuous_memory);
    outdate(m, PARAMETERS);
}

/* Finds the next time event. With `sampling`, the samples that are due are switched on. */
static void plan(Instance* m, int sampling) {
    double t = m->state.time, next = INFINITY;
    int i;
    model.schedule(t, m->y, m->k, m->work);
    for (i = 0; i < model.samples; i++) {
        double start = m->work[i], interval = m->work[model.samples + i];
        while (sampling && start + m->samples_taken[i] * interval <= t + time_resolution(fabs(t) + fabs(start))) {
            m->sampling[i] = 1;
            m->samples_taken[i]++;
        }
        next = fmin(next, start + m->samples_taken[i] * interval);
    }
    for (i = 0; i < model.instants; i++)
        if (m->work[2 * model.samples + i] > t) next = fmin(next, m->work[2 * model.samples + i]);
    m->state.next_event = next;
}

int run_event(Instance* m, int checked) {
    int round, turn, changed = 0, failed = 0, again = HAS_EVENTS, i;
    m->state.inputs_changed = 0;
    if (model.samples) {
        refresh(m);
        plan(m, 1);
    }
    for (round = 0; again; round++) {
        if (round == MOST_ITERATIONS)
            return fail(m, "The discrete variables keep changing at t = %.9g s.", m->state.time);
        *m->at_event = 1;
        outdate(m, PARAMETERS);
        for (turn = 0; (changed = follow(m, &failed)); turn++)
            if (turn == MOST_ITERATIONS) return undecided(m, changed);
        if (failed) return newton_fail(m, &m->newton, failed);
        if (checked && model.checks) {
            if (check_assertions(m, 1)) return 1;
            follow(m, &failed);
        }
        again = commit(m);
        for (i = 0; i < model.samples; i++) {
            again |= m->sampling[i] != 0;
            m->sampling[i] = 0;
        }
        *m->at_event = 0;
    }
    if (require_unknowns(m)) return 1;
    if (model.samples + model.instants) plan(m, 0);
    return checked && check_assertions(m, 0);
}

int event_is_due(Instance* m) {
    int i;
    model.indicators(m->state.time, m->y, m->k, m->work);
    for (i = 0; i < model.held; i++)
        if (m->work[i] < 0) return 1;
    return 0;
}
