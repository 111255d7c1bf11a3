"""CasADi's Rosenbrock method as a C header, cut from the code that CasADi generates for a trivial integrator.

The generated integrator as a whole starts afresh at each call, has one tolerance fixed at compile time and
factorises by QR. Its inner routines can be driven step by step, which ``runtime/integrator.c`` does.
"""

import re
from functools import cache

import casadi

from orchestrator.errors import RunError

_REPLACED = ("casadi_ivp_error_norm", "casadi_rosenbrock_factorize", "casadi_rosenbrock_solve")
_CONSTANTS = {
    "p": "n_stages a alpha m n_dense m_dense order_err m_err safety fac_min fac_max",
    "pe": "gamma c gamma_sum",
}


@cache
def rosenbrock_header() -> str:
    x = casadi.SX.sym("x")
    generator = casadi.CodeGenerator("rosenbrock", {"casadi_int": "int"})
    generator.add(casadi.integrator("trivial", "rosenbrock", {"x": x, "ode": -x}, 0, 1))
    source: str = generator.dump()
    head = source[: _find(r"^/\* rhsF:", source).start()]
    head = re.sub(
        r'#ifdef __cplusplus\nextern "C" {\n#endif\n|#define casadi_\w+ CASADI_PREFIX.*\n', "", head
    )
    head = re.sub(
        r"^(?=(?:void|int|casadi_real\*?|casadi_int) casadi_\w+\()", "static ", head, flags=re.MULTILINE
    )
    for name in _REPLACED:
        definition = _find(rf"^(static \w+ {name}\([^)]*\)) {{\n(?:.*\n)*?}}\n", head)
        head = head.replace(definition[0], f"{definition[1]};\n")
    lines = [
        f"    {owner}->{name} = {_find(rf'^  {owner}[.]{name} = (.*)$', source)[1]}\n"
        for owner, names in _CONSTANTS.items()
        for name in names.split()
    ]
    signature = (
        "static void rosenbrock_constants(struct casadi_ivp_prob* p, struct casadi_rosenbrock_prob* pe)"
    )
    return f"{head}{signature} {{\n{''.join(lines)}}}\n"


def _find(pattern: str, source: str) -> re.Match[str]:
    if found := re.search(pattern, source, re.MULTILINE):
        return found
    raise RunError(
        f"The embedded compiler cannot use the integrator of CasADi {casadi.__version__}. Install 3.8."
    )
