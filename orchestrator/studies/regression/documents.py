"""Reading the TOML files of a references folder."""

import tomllib
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from orchestrator.encoding import decode_source
from orchestrator.errors import InputError
from orchestrator.tables import Spec, explain

FORMAT = 1

Document = TypeVar("Document", bound=Spec)


class NewerFormatError(InputError):
    """A later release wrote the file, so this one must neither read nor replace it."""


def read_document(path: Path, kind: type[Document]) -> Document:
    try:
        tables = tomllib.loads(decode_source(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}.") from None
    version = tables.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise NewerFormatError(f"{path} has format {version}. Upgrade fmu-orchestrator to read it.")
    try:
        return kind.model_validate(tables)
    except ValidationError as error:
        raise InputError(f"{path}: {explain(error)}") from None
