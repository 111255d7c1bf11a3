"""The program that ``trial`` runs. It imports no package, which might lend the FMU a missing library."""

import ctypes
import os
import sys
from ctypes import c_char_p, c_int, c_void_p


def _instantiate(binary: str, kind: str, guid: str, resources: str) -> str | None:
    try:
        library = ctypes.CDLL(binary)
        instantiate, free = library.fmi2Instantiate, library.fmi2FreeInstance
    except (OSError, AttributeError) as error:
        return str(error)
    runtime = ctypes.CDLL("msvcrt" if os.name == "nt" else None)
    logger = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_int, c_char_p, c_char_p)(
        lambda *call: print((call[-1] or b"").decode(errors="replace"), flush=True)
    )
    callbacks = (c_void_p * 5)(
        *(ctypes.cast(call, c_void_p) for call in (logger, runtime.calloc, runtime.free))
    )
    instantiate.restype = c_void_p
    instance = instantiate(b"trial", int(kind), guid.encode(), resources.encode(), callbacks, 0, 0)
    if not instance:
        return "fmi2Instantiate failed."
    free(c_void_p(instance))
    return None


if __name__ == "__main__":
    sys.exit(_instantiate(*sys.argv[1:]))
