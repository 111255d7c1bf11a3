/* The FMI 2.0 functions that both interfaces have. */
#include "instance.h"

static fmi2Status status(int failed) { return failed ? fmi2Error : fmi2OK; }

const char* fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }
const char* fmi2GetVersion(void) { return fmi2Version; }

fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean on, size_t count, const fmi2String categories[]) {
    return fmi2OK;   /* only errors and warnings are logged, and those always */
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions* callbacks, fmi2Boolean visible, fmi2Boolean logging) {
    Instance* m = instance_new();
    if (!m) return NULL;
    if (callbacks) memcpy(&m->callbacks, callbacks, sizeof *callbacks);
    m->type = type;
    if ((m->name = (char*)malloc(strlen(name ? name : "") + 1))) strcpy(m->name, name ? name : "");
    if (m->name && guid && !strcmp(guid, model.guid)) return m;
    fail(m, "The GUID does not match: the model description belongs to another binary.");
    instance_free(m);
    return NULL;
}

void fmi2FreeInstance(fmi2Component c) {
    if (c) instance_free((Instance*)c);
}

fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance, fmi2Real start,
                               fmi2Boolean has_stop, fmi2Real stop) {
    Instance* m = (Instance*)c;
    if (m->state.phase > INITIALISING) return status(fail(m, "The experiment cannot be set up once it has begun."));
    if (has_tolerance && tolerance > 0) m->state.tolerance = fmax(tolerance, 1e-13);
    m->state.time = start;
    m->state.is_initialised = 0;
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component c) {
    Instance* m = (Instance*)c;
    if (m->state.phase != INSTANTIATED) return status(fail(m, "The instance has already been initialised."));
    m->state.phase = INITIALISING;
    return fmi2OK;
}

fmi2Status fmi2ExitInitializationMode(fmi2Component c) {
    Instance* m = (Instance*)c;
    if (m->state.phase != INITIALISING) return status(fail(m, "The instance is not in initialization mode."));
    if (leave_initialisation(m)) return fmi2Error;
    m->state.phase = RUNNING;
    return fmi2OK;
}

fmi2Status fmi2Terminate(fmi2Component c) {
    ((Instance*)c)->state.phase = ENDED;
    return fmi2OK;
}

fmi2Status fmi2Reset(fmi2Component c) {
    instance_reset((Instance*)c);
    return fmi2OK;
}

static const Variable* find(Instance* m, fmi2ValueReference reference, char type) {
    if (reference < (unsigned)model.variables && model.variable[reference].type == type)
        return &model.variable[reference];
    fail(m, "No variable of this type has the value reference %u.", reference);
    return NULL;
}

static void undo(Instance* m) {
    if (!m->can_undo) return;
    m->state = m->undo_state;
    memcpy(m->values, m->undo_values, m->count * sizeof(double));
    m->can_undo = 0;
}

static int bring_up_to_date(Instance* m) {
    if (m->state.phase < RUNNING) return initialise(m);
    if (!HAS_EVENTS || !m->state.inputs_changed || m->type != fmi2CoSimulation) return require_unknowns(m);
    m->undo_state = m->state;
    memcpy(m->undo_values, m->values, m->count * sizeof(double));
    m->can_undo = 1;
    return run_event(m, 0);
}

static int get(Instance* m, fmi2ValueReference reference, char type, double* value) {
    const Variable* variable = find(m, reference, type);
    State* s = &m->state;
    const double* place;
    if (!variable) return 1;
    place = m->values + variable->place;
    if (!variable->settable && bring_up_to_date(m)) return 1;
    if (place >= m->others && !s->has_others) {
        model.other_values(s->time, m->y, m->k, m->others);
        s->has_others = 1;
    } else if (place >= m->outputs && place < m->others && !s->has_outputs) {
        model.output_values(s->time, m->y, m->k, m->outputs);
        s->has_outputs = 1;
    }
    *value = *place;
    if (isfinite(*place) || s->phase < RUNNING) return 0;
    return fail(m, "%s is not a finite number at t = %.9g s. Look for a division by zero, or a root or logarithm "
                   "of a negative number.", variable->name, s->time);
}

static int set(Instance* m, fmi2ValueReference reference, char type, double value) {
    const Variable* variable = find(m, reference, type);
    if (!variable) return 1;
    if (!variable->settable) return fail(m, "%s cannot be set: the model computes it.", variable->name);
    if (!isfinite(value)) return fail(m, "%s cannot be set to %g.", variable->name, value);
    if (m->values[variable->place] == value) return 0;
    if (variable->settable == 'p' && m->state.phase >= RUNNING)
        return fail(m, "The parameter %s cannot be set after initialisation.", variable->name);
    undo(m);
    m->values[variable->place] = value;
    m->state.inputs_changed = 1;
    if (m->state.phase < RUNNING) m->state.is_initialised = 0;
    outdate(m, variable->settable == 'p' ? NOTHING : PARAMETERS);
    return 0;
}

#define ACCESSORS(Type, code, read, written)                                                                     \
    fmi2Status fmi2Get##Type(fmi2Component c, const fmi2ValueReference vr[], size_t count, fmi2##Type values[]) { \
        size_t i;                                                                                                \
        double value;                                                                                            \
        for (i = 0; i < count; i++) {                                                                            \
            if (get((Instance*)c, vr[i], code, &value)) return fmi2Error;                                        \
            values[i] = read;                                                                                    \
        }                                                                                                        \
        return fmi2OK;                                                                                           \
    }                                                                                                            \
    fmi2Status fmi2Set##Type(fmi2Component c, const fmi2ValueReference vr[], size_t count,                       \
                             const fmi2##Type values[]) {                                                        \
        size_t i;                                                                                                \
        for (i = 0; i < count; i++)                                                                              \
            if (set((Instance*)c, vr[i], code, written)) return fmi2Error;                                       \
        return fmi2OK;                                                                                           \
    }

ACCESSORS(Real, 'r', value, values[i])
ACCESSORS(Integer, 'i', (fmi2Integer)value, values[i])
ACCESSORS(Boolean, 'b', value != 0, values[i] != 0)

fmi2Status fmi2GetString(fmi2Component c, const fmi2ValueReference vr[], size_t count, fmi2String values[]) {
    size_t i;
    for (i = 0; i < count; i++) {
        const Variable* variable = find((Instance*)c, vr[i], 's');
        if (!variable) return fmi2Error;
        values[i] = model.strings[variable->place];
    }
    return fmi2OK;
}

fmi2Status fmi2SetString(fmi2Component c, const fmi2ValueReference vr[], size_t count, const fmi2String values[]) {
    return status(count && fail((Instance*)c, "Strings are compiled in, and cannot be set."));
}

/* A saved state is the GUID, the State and the values, so it is its own serialisation. */
static size_t header_size(void) { return strlen(model.guid) + sizeof(State); }
static size_t saved_size(const Instance* m) { return header_size() + m->count * sizeof(double); }

fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate* saved) {
    Instance* m = (Instance*)c;
    char* bytes = (char*)(*saved ? *saved : malloc(saved_size(m)));
    if (!bytes) return status(fail(m, "There is no memory left to save the state."));
    undo(m);
    memcpy(bytes, model.guid, strlen(model.guid));
    memcpy(bytes + strlen(model.guid), &m->state, sizeof(State));
    memcpy(bytes + header_size(), m->values, m->count * sizeof(double));
    *saved = bytes;
    return fmi2OK;
}

fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate saved) {
    Instance* m = (Instance*)c;
    if (!saved) return status(fail(m, "There is no state to restore."));
    memcpy(&m->state, (char*)saved + strlen(model.guid), sizeof(State));
    memcpy(m->values, (char*)saved + header_size(), m->count * sizeof(double));
    m->can_undo = 0;
    return fmi2OK;
}

fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate* saved) {
    if (saved) free(*saved), *saved = NULL;
    return fmi2OK;
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component c, fmi2FMUstate saved, size_t* size) {
    *size = saved_size((Instance*)c);
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component c, fmi2FMUstate saved, fmi2Byte bytes[], size_t size) {
    Instance* m = (Instance*)c;
    if (!saved || size < saved_size(m)) return status(fail(m, "The buffer is too small for the state."));
    memcpy(bytes, saved, saved_size(m));
    return fmi2OK;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component c, const fmi2Byte bytes[], size_t size, fmi2FMUstate* saved) {
    Instance* m = (Instance*)c;
    if (size != saved_size(m) || memcmp(bytes, model.guid, strlen(model.guid)))
        return status(fail(m, "The saved state is not one of this model."));
    if (!(*saved = malloc(size))) return status(fail(m, "There is no memory left for the state."));
    memcpy(*saved, bytes, size);
    return fmi2OK;
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknowns[], size_t unknown_count,
                                        const fmi2ValueReference knowns[], size_t known_count,
                                        const fmi2Real seed[], fmi2Real result[]) {
    return status(fail((Instance*)c, "Directional derivatives are not provided."));
}

/* Co-simulation */

fmi2Status fmi2DoStep(fmi2Component c, fmi2Real from, fmi2Real length, fmi2Boolean no_rollback) {
    Instance* m = (Instance*)c;
    if (m->state.phase != RUNNING) return status(fail(m, "A step needs an initialised instance."));
    if (!(length >= 0 && isfinite(length))) return status(fail(m, "A step cannot be %g s long.", length));
    if (!(fabs(from - m->state.time) <= 1e-6 * length + 1e-9 * fmax(1, fabs(from))))
        return status(fail(m, "The step starts at t = %.12g s, but the model is at %.12g s.", from, m->state.time));
    undo(m);
    return status(advance(m, from + length));
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference vr[], size_t count,
                                       const fmi2Integer order[], const fmi2Real values[]) {
    return status(fail((Instance*)c, "Inputs are held over a step, and take no derivatives."));
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference vr[], size_t count,
                                        const fmi2Integer order[], fmi2Real values[]) {
    return status(fail((Instance*)c, "Derivatives of outputs are not provided."));
}

fmi2Status fmi2CancelStep(fmi2Component c) { return status(fail((Instance*)c, "A step cannot be cancelled.")); }
fmi2Status fmi2GetStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Status* value) { return fmi2Discard; }
fmi2Status fmi2GetIntegerStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Integer* value) { return fmi2Discard; }
fmi2Status fmi2GetStringStatus(fmi2Component c, const fmi2StatusKind kind, fmi2String* value) { return fmi2Discard; }

fmi2Status fmi2GetRealStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Real* value) {
    *value = ((Instance*)c)->state.time;
    return kind == fmi2LastSuccessfulTime ? fmi2OK : fmi2Discard;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Boolean* value) {
    *value = fmi2False;
    return kind == fmi2Terminated ? fmi2OK : fmi2Discard;
}
