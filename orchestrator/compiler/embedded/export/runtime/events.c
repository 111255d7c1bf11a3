/* Initialisation and event iteration. */
#include "instance.h"

#define MOST_ITERATIONS 200
#define MOST_TRIALS 2000
#define TURNS_AFTER_FLIP 10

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

/* Solves the equations with the held values as they are, and leaves in `m->work` the next held values, memory and
   states. Gives the block that failed, from 1. */
typedef int Proposal(Instance* m);

static int propose(Instance* m) {
    int failed = refresh(m);
    model.update(m->state.time, m->y, m->k, m->work);
    return failed;
}

/* As `propose`, but a block of the initial equations is counted from -1. */
static int propose_start(Instance* m) {
    double t = m->state.time;
    const double *free_parameters = m->work + model.states, *memory = free_parameters + model.free_parameters;
    int failed, failed_initial;
    model.initial_guess(t, m->y, m->k, m->initial_unknowns);
    failed_initial = newton_solve(&m->initial_newton, t, m->initial_unknowns, m->initial_unknowns, m->k);
    model.start(t, m->initial_unknowns, m->k, m->work);
    take(m->y, m->work, model.states);
    take(m->held - model.free_parameters, free_parameters, model.free_parameters);
    take(m->memory, memory, model.memory);
    take(m->y + model.states, memory + model.memory, m->size - model.states);
    outdate(m, NOTHING);
    failed = propose(m);
    return failed_initial ? -failed_initial : failed;
}

/* Lets the held values follow until they stay. Gives one that is still changing, from 1. Stale ones may leave the
   equations without a solution, which matters only if they stay. */
static int follow(Instance* m, Proposal* proposal, int turns, int* failed) {
    int changed;
    do {
        *failed = proposal(m);
        if ((changed = take(m->held, m->work, model.held))) outdate(m, PARAMETERS);
    } while (changed && --turns);
    return changed;
}

/* Following all at once can jump to and fro over the right branch, as over the melting range of a piecewise
   enthalpy. So each follows only every other time, in an irregular but repeatable order. */
static int follow_in_part(Instance* m, Proposal* proposal, int* failed) {
    unsigned long long chance = 1;
    int trial, i, changed = 1;
    for (trial = 0; changed && trial < MOST_TRIALS; trial++) {
        *failed = proposal(m);
        for (changed = i = 0; i < model.held; i++) {
            double next = m->held[i];
            if (!take(&next, m->work + i, 1)) continue;
            changed = i + 1;
            chance = chance * 6364136223846793005ULL + 1;   /* Knuth's linear congruential multiplier */
            if (chance >> 63) m->held[i] = next;
        }
        if (changed) outdate(m, PARAMETERS);
    }
    return changed;
}

/* A branch with no solution, such as the root of a pressure drop that has changed sign, cannot lead to the other. */
static void try_other_branches(Instance* m, Proposal* proposal, int* failed) {
    double* before = m->scan;
    int i;
    take(before, m->held, model.held);
    for (i = 0; i <= model.held; i++) {
        take(m->held, before, model.held);
        if (i < model.held) m->held[i] = !before[i];
        outdate(m, PARAMETERS);
        if (i == model.held) *failed = proposal(m);
        else if (!follow(m, proposal, TURNS_AFTER_FLIP, failed) && !*failed) return;
    }
}

/* Finds held values that agree with the solution that they give. Gives one that does not, from 1. */
static int settle(Instance* m, Proposal* proposal, int* failed) {
    int changed = follow(m, proposal, MOST_ITERATIONS, failed);
    if (changed) changed = follow_in_part(m, proposal, failed);
    if (!changed && *failed && model.held) try_other_branches(m, proposal, failed);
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
    int changed, failed, i;
    if (m->state.is_initialised) return 0;
    *m->initial = 1;
    memset(m->held, 0, model.held * sizeof(double));
    if ((changed = settle(m, propose_start, &failed))) return undecided(m, changed);
    if (failed < 0) return newton_fail(m, &m->initial_newton, -failed);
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
    follow(m, propose, 1, &failed);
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
    int round, changed = 0, failed = 0, again = HAS_EVENTS, i;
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
        if ((changed = settle(m, propose, &failed))) return undecided(m, changed);
        if (failed) return newton_fail(m, &m->newton, failed);
        if (checked && model.checks) {
            if (check_assertions(m, 1)) return 1;
            follow(m, propose, 1, &failed);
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

int stale_held(Instance* m) {
    int failed = propose(m), i;
    for (i = 0; i < model.held; i++)
        if (m->work[i] < m->held[i] || m->work[i] > m->held[i]) return i + 1;
    return failed && model.held;
}

int event_is_due(Instance* m) {
    int i;
    model.indicators(m->state.time, m->y, m->k, m->work);
    for (i = 0; i < model.held; i++)
        if (m->work[i] < 0) return 1;
    return 0;
}
