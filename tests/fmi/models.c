/* Small models behind FMI 1, 2 and 3 at once. The GUID picks the model; fmus.py writes the descriptions.
   A call that the standard forbids in the current mode fails, so every test also checks the order of calls. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK, WARNING, DISCARD, ERROR };
enum { NEW = 1, CONFIGURING = 2, INITIALIZING = 4, STEPPING = 8, EVENT = 16, CONTINUOUS = 32, FAILED = 64 };
enum { X, DX, U, Y, A, B, C, D, FAIL_AT, STATUS, END_AT, PERIOD, RESETS, TICKS, RESET_TIME, RUNS, EVENTS, RESET_TO,
       SAVED, N = 50, MATRIX, VECTOR, PRODUCT, ECHO = 100 };

typedef struct {
  double v[ECHO], time, matrix[16], vector[8];
  int64_t whole[ECHO];
  char text[64], bytes[64];
  size_t byte_count;
  int mode;
  bool ended;
} State;

typedef struct {
  State own, *s;
  bool saw, exchange, logging;
  int version, saved;
  void (*printf_log)(void *, const char *, int, const char *, const char *, ...);
  void (*plain_log)(void *, int, const char *, const char *);
} Instance;

static State global;

static int say(Instance *m, int status, const char *text) {
  if (m->plain_log) m->plain_log(NULL, status, "logStatusError", text);
  else if (m->logging) m->printf_log(NULL, "test", status, "logStatusError", "%s at %g s", text, m->s->time);
  if (status >= ERROR) m->s->mode = FAILED;
  return status;
}
#define ONLY(modes) if (!(m->s->mode & (modes))) return say(m, ERROR, __func__)
#define ENTER(from, to) { ONLY(from); m->s->mode = to; return OK; }

static Instance *create(const char *guid, int version, bool exchange) {
  if (!strcmp(guid, "refuses")) return NULL;
  Instance *m = calloc(1, sizeof *m);
  m->s = strcmp(guid, "global") ? &m->own : &global;
  *m->s = (State){.mode = NEW, .whole = {[RUNS] = 1, [N] = 3},
                  .v = {[X] = 1, [A] = -1, [B] = 1, [C] = 1, [FAIL_AT] = 1e30, [STATUS] = ERROR, [END_AT] = 1e30,
                        [PERIOD] = 1e30}};
  m->saw = !strcmp(guid, "saw"), m->version = version, m->exchange = exchange;
  if (m->saw) m->s->v[X] = 0;
  if (!strcmp(guid, "chatty")) printf("LOG_SOLVER | info | hello\n");
  return m;
}

/* lag: x' = a x + b u, y = c x + d u. saw: x' = u while it runs, x falls back at 1, and a clock ticks. */
static double get(Instance *m, unsigned vr) {
  double *v = m->s->v;
  if (vr == DX) return m->saw ? v[U] * m->s->whole[RUNS] : v[A] * v[X] + v[B] * v[U];
  return vr == Y ? v[C] * v[X] + v[D] * v[U] : vr == SAVED ? m->saved : v[vr % ECHO];
}

static int step(Instance *m, double time, double size) {
  double *v = m->s->v;
  ONLY(STEPPING);
  if (fabs(time - m->s->time) > 1e-9 * (1 + fabs(time))) return say(m, ERROR, "the step starts elsewhere");
  if (time >= v[FAIL_AT] && say(m, (int)v[STATUS], "the pump ran dry") > WARNING) return (int)v[STATUS];
  if ((m->s->ended = time + size > v[END_AT])) size = v[END_AT] - time;
  v[X] += get(m, DX) * (v[A] ? expm1(v[A] * size) / v[A] : size);
  m->s->time = time + size;
  return time >= v[FAIL_AT] ? WARNING : OK;
}

static double next_tick(Instance *m) { return (m->s->v[TICKS] + 1) * m->s->v[PERIOD]; }

static int event(Instance *m, bool *again) {
  double *v = m->s->v;
  ONLY(EVENT);
  if ((*again = m->saw && v[X] >= 1)) v[X] = v[RESET_TO], v[RESETS]++, v[RESET_TIME] = m->s->time;
  if (m->s->time >= next_tick(m)) v[TICKS]++;
  m->s->ended = m->s->time >= v[END_AT];
  return OK;
}

static double *array(Instance *m, unsigned vr, size_t *size) {
  static double product[2];
  size_t n = m->s->whole[N];
  for (size_t row = 0; vr == PRODUCT && row < 2; row++) {
    product[row] = 0;
    for (size_t i = 0; i < n; i++) product[row] += m->s->matrix[row * n + i] * m->s->vector[i];
  }
  *size = vr == MATRIX ? 2 * n : vr == VECTOR ? n : vr == PRODUCT ? 2 : 1;
  return vr == MATRIX ? m->s->matrix : vr == VECTOR ? m->s->vector : vr == PRODUCT ? product : NULL;
}

#define ANY (NEW | INITIALIZING | STEPPING | EVENT | CONTINUOUS)
#define ARGS(type) Instance *m, const unsigned *vr, size_t n, type *x
#define EACH for (size_t i = 0; i < n; i++)
#define REAL(get_name, set_name, type) \
  int get_name(ARGS(type)) { ONLY(ANY); EACH x[i] = get(m, vr[i]); return OK; } \
  int set_name(ARGS(type)) { EACH { ONLY(m->version == 2 && vr[i] == U ? ANY - NEW : ANY); m->s->v[vr[i]] = x[i]; } return OK; }
#define WHOLE(get_name, set_name, type) \
  int get_name(ARGS(type)) { ONLY(ANY); EACH x[i] = (type)m->s->whole[vr[i] % ECHO]; return OK; } \
  int set_name(ARGS(type)) { EACH { ONLY(vr[i] == N ? CONFIGURING : ANY - CONTINUOUS); m->s->whole[vr[i]] = x[i]; } return OK; }
#define TEXT(get_name, set_name) \
  int get_name(ARGS(const char *)) { *x = m->s->text; return OK; } \
  int set_name(ARGS(const char *)) { snprintf(m->s->text, 64, "%s", *x); return OK; }
#define SHARED(p, State_, Derivatives, boolean) \
  TEXT(p##GetString, p##SetString) \
  WHOLE(p##GetBoolean, p##SetBoolean, boolean) \
  int p##SetDebugLogging(Instance *m, boolean on) { m->logging = on; return OK; } \
  void p##FreeInstance(Instance *m) { if (m->saved) abort(); free(m); } \
  int p##Terminate(Instance *m) { if (m->s->mode & (NEW | INITIALIZING | FAILED)) abort(); return OK; } \
  int p##ExitInitializationMode(Instance *m) ENTER(INITIALIZING, m->exchange ? EVENT : STEPPING) \
  int p##EnterEventMode(Instance *m) { m->s->v[EVENTS]++; ENTER(CONTINUOUS, EVENT) } \
  int p##EnterContinuousTimeMode(Instance *m) ENTER(EVENT, CONTINUOUS) \
  int p##SetTime(Instance *m, double time) { ONLY(CONTINUOUS); m->s->time = time; return OK; } \
  int p##SetContinuousStates(Instance *m, const double *x) { ONLY(CONTINUOUS); m->s->v[X] = *x; return OK; } \
  int p##GetContinuousStates(Instance *m, double *x) { *x = m->s->v[X]; return OK; } \
  int p##GetNominalsOfContinuousStates(Instance *m, double *x) { *x = 1; return OK; } \
  int p##GetEventIndicators(Instance *m, double *z) { *z = m->s->v[X] - 1; return OK; } \
  int p##Derivatives(Instance *m, double *dx) { \
    *dx = get(m, DX); \
    return m->s->time > m->s->v[FAIL_AT] ? say(m, (int)m->s->v[STATUS], "the pump ran dry") : OK; } \
  int p##CompletedIntegratorStep(Instance *m, boolean never_back, boolean *enter, boolean *end) { \
    ONLY(CONTINUOUS); *enter = *end = false; return OK; } \
  int p##Get##State_(Instance *m, State **s) { m->saved++; *(*s = malloc(sizeof **s)) = *m->s; return OK; } \
  int p##Set##State_(Instance *m, State *s) { *m->s = *s; return OK; } \
  int p##Free##State_(Instance *m, State **s) { m->saved--; free(*s); *s = NULL; return OK; }

/* FMI 1 */
typedef struct { void *logger, *allocate, *release, *finished; } Callbacks;
REAL(models_fmiGetReal, models_fmiSetReal, double)
WHOLE(models_fmiGetInteger, models_fmiSetInteger, int)
WHOLE(models_fmiGetBoolean, models_fmiSetBoolean, char)
TEXT(models_fmiGetString, models_fmiSetString)
void *models_fmiInstantiateSlave(char *name, char *guid, char *place, char *mime, double timeout, char visible,
                                 char interactive, Callbacks callbacks, char logging) {
  Instance *m = create(guid, 1, false);
  if (m) m->printf_log = callbacks.logger, m->logging = true;
  return m;
}
int models_fmiInitializeSlave(Instance *m, double time) { m->s->time = time; ENTER(NEW, STEPPING) }
int models_fmiDoStep(Instance *m, double time, double size) { return step(m, time, size); }
int models_fmiTerminateSlave(Instance *m) { return OK; }
void models_fmiFreeSlaveInstance(Instance *m) { free(m); }

/* FMI 2 */
SHARED(fmi2, FMUstate, GetDerivatives, int)
REAL(fmi2GetReal, fmi2SetReal, double)
WHOLE(fmi2GetInteger, fmi2SetInteger, int)
void *fmi2Instantiate(char *name, int kind, char *guid, char *resources, Callbacks *callbacks) {
  Instance *m = create(guid, 2, kind == 0);
  if (m) m->printf_log = callbacks->logger;
  return m;
}
int fmi2SetupExperiment(Instance *m, int tolerant, double tolerance, double time, int stops) {
  m->s->time = time;
  ENTER(NEW, NEW)
}
int fmi2EnterInitializationMode(Instance *m) ENTER(NEW, INITIALIZING)
int fmi2DoStep(Instance *m, double time, double size) {
  int status = step(m, time, size);
  return m->s->ended ? DISCARD : status;
}
int fmi2GetBooleanStatus(Instance *m, int kind, int *ended) { *ended = m->s->ended; return kind == 3 ? OK : ERROR; }
int fmi2GetRealStatus(Instance *m, int kind, double *time) { *time = m->s->time; return kind == 2 ? OK : ERROR; }
int fmi2NewDiscreteStates(Instance *m, struct { int again, end, nominals, states, scheduled; double next; } *info) {
  bool again = false;
  int status = event(m, &again);
  info->again = info->states = again, info->end = m->s->ended, info->nominals = false;
  info->scheduled = true, info->next = fmin(next_tick(m), m->s->v[END_AT]);
  return status;
}

/* FMI 3 */
SHARED(fmi3, FMUState, GetContinuousStateDerivatives, bool)
REAL(fmi3GetFloat32, fmi3SetFloat32, float)
#define INTEGERS(bits) \
  WHOLE(fmi3GetInt##bits, fmi3SetInt##bits, int##bits##_t) WHOLE(fmi3GetUInt##bits, fmi3SetUInt##bits, uint##bits##_t)
INTEGERS(8) INTEGERS(16) INTEGERS(32) INTEGERS(64)
static int copy_doubles(ARGS(double), size_t count, bool in) {
  ONLY(ANY);
  EACH {
    size_t size;
    double scalar = get(m, vr[i]), *values = array(m, vr[i], &size);
    if (size > count) return say(m, ERROR, "too few values");
    if (in) memcpy(values ? values : &m->s->v[vr[i]], x, size * sizeof *x);
    else memcpy(x, values ? values : &scalar, size * sizeof *x);
    x += size, count -= size;
  }
  return count ? say(m, ERROR, "too many values") : OK;
}
int fmi3GetFloat64(ARGS(double), size_t count) { return copy_doubles(m, vr, n, x, count, false); }
int fmi3SetFloat64(ARGS(double), size_t count) { return copy_doubles(m, vr, n, x, count, true); }
int fmi3GetBinary(ARGS(size_t), const char **data) { *x = m->s->byte_count, *data = m->s->bytes; return OK; }
int fmi3SetBinary(ARGS(size_t), const char **data) { memcpy(m->s->bytes, *data, m->s->byte_count = *x); return OK; }
void *fmi3InstantiateModelExchange(char *name, char *token, char *resources, bool visible, bool logging,
                                   void *environment, void *logger) {
  Instance *m = create(token, 3, true);
  if (m) m->plain_log = logger;
  return m;
}
void *fmi3InstantiateCoSimulation(char *name, char *token, char *resources, bool visible, bool logging, bool events,
                                  bool early, unsigned *required, size_t count, void *environment, void *logger) {
  Instance *m = create(token, 3, false);
  if (m) m->plain_log = logger;
  return m;
}
int fmi3EnterConfigurationMode(Instance *m) ENTER(NEW, CONFIGURING)
int fmi3ExitConfigurationMode(Instance *m) ENTER(CONFIGURING, NEW)
int fmi3EnterInitializationMode(Instance *m, bool tolerant, double tolerance, double time) {
  m->s->time = time;
  ENTER(NEW, INITIALIZING)
}
int fmi3DoStep(Instance *m, double time, double size, bool never_back, bool *handle, bool *end, bool *early,
               double *reached) {
  int status = step(m, time, size);
  *handle = *early = false, *end = m->s->ended, *reached = m->s->time;
  return status;
}
int fmi3UpdateDiscreteStates(Instance *m, bool *again, bool *end, bool *nominals, bool *states, bool *scheduled,
                             double *next) {
  int status = event(m, again);
  *states = *again, *end = m->s->ended, *nominals = false, *scheduled = true;
  *next = fmin(next_tick(m), m->s->v[END_AT]);
  return status;
}

/* Other tools load an FMU only if it has every function of the standard. */
#define UNUSED(name) int name(void) { return ERROR; }
const char *fmi2GetVersion(void) { return "2.0"; }
const char *fmi2GetTypesPlatform(void) { return "default"; }
UNUSED(fmi2Reset) UNUSED(fmi2SerializedFMUstateSize) UNUSED(fmi2SerializeFMUstate)
UNUSED(fmi2DeSerializeFMUstate) UNUSED(fmi2GetDirectionalDerivative) UNUSED(fmi2SetRealInputDerivatives)
UNUSED(fmi2GetRealOutputDerivatives) UNUSED(fmi2CancelStep) UNUSED(fmi2GetStatus) UNUSED(fmi2GetIntegerStatus)
UNUSED(fmi2GetStringStatus)
const char *fmi3GetVersion(void) { return "3.0"; }
UNUSED(fmi3InstantiateScheduledExecution) UNUSED(fmi3Reset) UNUSED(fmi3GetClock) UNUSED(fmi3SetClock)
UNUSED(fmi3GetNumberOfVariableDependencies) UNUSED(fmi3GetVariableDependencies)
UNUSED(fmi3SerializedFMUStateSize) UNUSED(fmi3SerializeFMUState) UNUSED(fmi3DeserializeFMUState)
UNUSED(fmi3GetDirectionalDerivative) UNUSED(fmi3GetAdjointDerivative) UNUSED(fmi3GetIntervalDecimal)
UNUSED(fmi3GetIntervalFraction) UNUSED(fmi3GetShiftDecimal) UNUSED(fmi3GetShiftFraction)
UNUSED(fmi3SetIntervalDecimal) UNUSED(fmi3SetIntervalFraction) UNUSED(fmi3SetShiftDecimal)
UNUSED(fmi3SetShiftFraction) UNUSED(fmi3EvaluateDiscreteStates) UNUSED(fmi3GetNumberOfEventIndicators)
UNUSED(fmi3GetNumberOfContinuousStates) UNUSED(fmi3EnterStepMode) UNUSED(fmi3GetOutputDerivatives)
UNUSED(fmi3ActivateModelPartition)
