"""``orchestrator build``."""

from pathlib import Path
from typing import Annotated

import typer

from orchestrator.cli import options, output
from orchestrator.errors import InputError


def build(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A Modelica model, such as House.Room.")],
    sources: Annotated[
        list[Path] | None,
        typer.Option("--source", metavar="PATH", help="A .mo file or package folder. Ours need none."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.fmu", help="Where to put a copy of the FMU.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A structural parameter, such as an array size."),
    ] = None,
    compiler: options.CompilerOption = options.Compiler.AUTO,
    as_json: options.JsonFlag = False,
) -> None:
    """Compile a Modelica model to an FMU, unless the cache has it."""
    import shutil

    from orchestrator.compiler import build_fmu

    if out is not None and (out.suffix.lower() != ".fmu" or out.is_dir()):
        raise InputError(f"--out takes the name of a file that ends in .fmu, not '{out}'.")
    parameters = options.parse_settings(settings)
    with output.progress_bar(f"Building {model}"):
        built = build_fmu(model, sources or (), compiler=str(compiler), parameters=parameters)
    if left := sorted(parameters.keys() - built.compiled_in):
        raise InputError(
            f"Not a structural parameter of {model}: {', '.join(left)}. Others are set when the FMU is run."
        )
    if out is not None:
        out.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(built.path, out)
    output.print_warnings(built.warnings)
    if as_json:
        facts = {"compiler": built.compiler, "version": built.version, "cached": built.cached}
        output.print_json({"model": model, "fmu": out or built.path, **facts, "warnings": built.warnings})
        return
    verb = "Cached" if built.cached else "Built"
    output.console.print(f"{verb} {model} ({built.compiler}, {built.version}): {out or built.path}")
