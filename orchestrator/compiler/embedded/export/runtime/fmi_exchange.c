/* The FMI 2.0 functions of model exchange. */
#include "instance.h"

static int prepare(Instance* m) { return m->state.phase < RUNNING ? initialise(m) : require_unknowns(m); }

static int wrong_count(Instance* m, size_t count, int expected) {
    return count != (size_t)expected && fail(m, "The model has %d of these values, not %d.", expected, (int)count);
}

fmi2Status fmi2EnterEventMode(fmi2Component c) {
    Instance* m = (Instance*)c;
    if (prepare(m)) return fmi2Error;
    remember_continuous(m);
    return fmi2OK;
}

fmi2Status fmi2NewDiscreteStates(fmi2Component c, fmi2EventInfo* info) {
    Instance* m = (Instance*)c;
    State* s = &m->state;
    m->states_were_reset = 0;
    if (s->next_event > s->time && s->next_event <= s->time + time_resolution(s->time)) s->time = s->next_event;
    if (run_event(m, 1)) return fmi2Error;
    memset(info, 0, sizeof *info);
    info->valuesOfContinuousStatesChanged = m->states_were_reset != 0;
    info->nextEventTimeDefined = isfinite(s->next_event) != 0;
    info->nextEventTime = info->nextEventTimeDefined ? s->next_event : 0;
    return fmi2OK;
}

fmi2Status fmi2EnterContinuousTimeMode(fmi2Component c) { return fmi2OK; }

fmi2Status fmi2CompletedIntegratorStep(fmi2Component c, fmi2Boolean no_rollback, fmi2Boolean* enter_event_mode,
                                       fmi2Boolean* terminate) {
    Instance* m = (Instance*)c;
    *enter_event_mode = *terminate = fmi2False;
    if (!model.held && !model.checks) return fmi2OK;
    if (prepare(m)) return fmi2Error;
    *enter_event_mode = event_is_due(m);
    return !*enter_event_mode && check_assertions(m, 0) ? fmi2Error : fmi2OK;
}

fmi2Status fmi2SetTime(fmi2Component c, fmi2Real time) {
    Instance* m = (Instance*)c;
    m->state.time = time;
    outdate(m, KNOWNS);
    return fmi2OK;
}

fmi2Status fmi2SetContinuousStates(fmi2Component c, const fmi2Real x[], size_t count) {
    Instance* m = (Instance*)c;
    if (wrong_count(m, count, model.states)) return fmi2Error;
    if (count) memcpy(m->y, x, count * sizeof(double));
    outdate(m, KNOWNS);
    return fmi2OK;
}

fmi2Status fmi2GetContinuousStates(fmi2Component c, fmi2Real x[], size_t count) {
    Instance* m = (Instance*)c;
    if (wrong_count(m, count, model.states) || (m->state.phase < RUNNING && initialise(m))) return fmi2Error;
    if (count) memcpy(x, m->y, count * sizeof(double));
    return fmi2OK;
}

fmi2Status fmi2GetDerivatives(fmi2Component c, fmi2Real derivatives[], size_t count) {
    Instance* m = (Instance*)c;
    if (wrong_count(m, count, model.states) || prepare(m)) return fmi2Error;
    model.rates(m->state.time, m->y, m->k, m->work);
    if (count) memcpy(derivatives, m->work, count * sizeof(double));
    return fmi2OK;
}

fmi2Status fmi2GetEventIndicators(fmi2Component c, fmi2Real indicators[], size_t count) {
    Instance* m = (Instance*)c;
    if (wrong_count(m, count, model.held) || prepare(m)) return fmi2Error;
    model.indicators(m->state.time, m->y, m->k, indicators);
    return fmi2OK;
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component c, fmi2Real nominals[], size_t count) {
    if (wrong_count((Instance*)c, count, model.states)) return fmi2Error;
    if (count) memcpy(nominals, model.nominal, count * sizeof(double));
    return fmi2OK;
}
