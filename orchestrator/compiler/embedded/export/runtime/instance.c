/* An instance's memory, its messages, and keeping its derived values up to date. */
#include <stdarg.h>
#include <stdio.h>

#include "instance.h"

#define LONGEST_MESSAGE 2000

double* new_doubles(size_t count) { return (double*)calloc(count + 1, sizeof(double)); }

void report(Instance* m, fmi2Status status, const char* text) {
    /* The logger takes a format and gives # a meaning, and not every importer expands arguments. */
    char plain[2 * LONGEST_MESSAGE + 1], *end = plain;
    for (; *text && end < plain + 2 * LONGEST_MESSAGE - 1; text++) {
        if (*text == '%' || *text == '#') *end++ = *text;
        *end++ = *text;
    }
    *end = 0;
    if (m->callbacks.logger) {
        const char* category = status == fmi2Warning ? "logStatusWarning" : "logStatusError";
        m->callbacks.logger(m->callbacks.componentEnvironment, m->name, status, category, plain);
    }
}

int fail(Instance* m, const char* format, ...) {
    char text[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    report(m, fmi2Error, text);
    return 1;
}

static int newton_new(Newton* n, const Loops* loops) {
    n->loops = loops;
    n->work = new_doubles(5 * (size_t)loops->pattern.size);
    return matrix_new(&n->matrix, &loops->pattern) || !n->work;
}

Instance* instance_new(void) {
    Instance* m = (Instance*)calloc(1, sizeof(Instance));
    size_t settable = (size_t)model.parameters + model.inputs + model.free_parameters, knowns, work;
    if (!m) return NULL;
    m->size = model.states + model.loops.pattern.size;
    knowns = settable + model.held + model.memory + model.samples + 2 + model.from_parameters + model.from_knowns;
    m->count = m->size + knowns + model.outputs + model.others + model.samples + model.states + model.checks;
    work = m->count + model.instants + model.message_values;
    m->values = new_doubles(m->count);
    m->undo_values = new_doubles(m->count);
    m->work = new_doubles(work);
    m->initial_unknowns = new_doubles(model.initial_loops.pattern.size);
    m->scan = new_doubles((size_t)model.held * (DEEPEST_SCAN + 6));
    m->integrator = integrator_new();
    if (newton_new(&m->newton, &model.loops) || newton_new(&m->initial_newton, &model.initial_loops) ||
        !m->values || !m->undo_values || !m->work || !m->initial_unknowns || !m->scan || !m->integrator) {
        instance_free(m);
        return NULL;
    }
    m->y = m->values;
    m->k = m->y + m->size;
    m->held = m->k + settable;
    m->memory = m->held + model.held;
    m->sampling = m->memory + model.memory;
    m->initial = m->sampling + model.samples;
    m->at_event = m->initial + 1;
    m->outputs = m->k + knowns;
    m->others = m->outputs + model.outputs;
    m->samples_taken = m->others + model.others;
    m->peak_rate = m->samples_taken + model.samples;
    m->warned = m->peak_rate + model.states;
    instance_reset(m);
    return m;
}

void instance_free(Instance* m) {
    matrix_free(&m->newton.matrix);
    matrix_free(&m->initial_newton.matrix);
    integrator_free(m->integrator);
    free(m->newton.work);
    free(m->initial_newton.work);
    free(m->values);
    free(m->undo_values);
    free(m->work);
    free(m->initial_unknowns);
    free(m->scan);
    free(m->name);
    free(m);
}

void instance_reset(Instance* m) {
    memset(&m->state, 0, sizeof m->state);
    memset(m->values, 0, m->count * sizeof(double));
    memcpy(m->k, model.defaults, ((size_t)model.parameters + model.inputs) * sizeof(double));
    m->state.tolerance = model.tolerance;
    m->state.next_event = INFINITY;
    m->can_undo = 0;
}

/* Note that only `level` is still up to date. */
void outdate(Instance* m, Level level) {
    if (m->state.level > level) m->state.level = level;
    m->state.has_outputs = m->state.has_others = 0;
}

/* Bring the derived knowns and the iterated unknowns up to date. Gives the block that failed, from 1. */
int refresh(Instance* m) {
    State* s = &m->state;
    double* derived = m->at_event + 1;
    int failed = 0;
    if (s->level < PARAMETERS) model.derive_from_parameters(s->time, m->y, m->k, derived);
    if (s->level < KNOWNS) model.derive_from_knowns(s->time, m->y, m->k, derived + model.from_parameters);
    if (s->level < UNKNOWNS && model.loops.blocks)
        failed = newton_solve(&m->newton, s->time, m->y, m->y + model.states, m->k);
    s->level = failed ? KNOWNS : UNKNOWNS;
    return failed;
}

int require_unknowns(Instance* m) {
    int failed = refresh(m);
    return failed && newton_fail(m, &m->newton, failed);
}

static void describe(Instance* m, const Check* check, char* text) {
    double* values = m->work + model.checks;
    int i, used = 0;
    model.messages(m->state.time, m->y, m->k, values);
    for (i = 0; i <= check->values && used < LONGEST_MESSAGE - 100; i++) {
        used += snprintf(text + used, LONGEST_MESSAGE - 100 - used, "%s", check->text[i]);
        if (used > LONGEST_MESSAGE - 101) used = LONGEST_MESSAGE - 101;
        if (i < check->values) used += snprintf(text + used, 30, "%g", values[check->first_value + i]);
    }
    snprintf(text + strlen(text), 60, " (at t = %.9g s)", m->state.time);
}

/* Check the assertions inside when-clauses, or those outside. */
int check_assertions(Instance* m, int in_when) {
    char text[LONGEST_MESSAGE];
    int i;
    if (!model.checks) return 0;
    model.verdicts(m->state.time, m->y, m->k, m->work);
    for (i = 0; i < model.checks; i++) {
        const Check* check = &model.check[i];
        int broken = m->work[i] == 0;
        if (check->in_when != in_when) continue;
        if (broken && !(check->warning && m->warned[i])) {
            describe(m, check, text);
            report(m, check->warning ? fmi2Warning : fmi2Error, text);
            if (!check->warning) return 1;
        }
        m->warned[i] = broken;
    }
    return 0;
}
