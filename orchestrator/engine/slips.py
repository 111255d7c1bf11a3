"""Numbers that are valid, but most likely in another unit than the model takes."""

from collections.abc import Iterator, Sequence

from orchestrator.engine.feed import Feed
from orchestrator.engine.links import Link
from orchestrator.engine.plant import Plant

# Assumed: no energy plant is colder than this in kelvin, and few are hotter in degrees Celsius.
_COLD = 150.0


def celsius_for_kelvin(plants: Sequence[Plant], links: Sequence[Link], feed: Feed) -> Iterator[str]:
    """A warning for each temperature in K that is given a value that looks like degrees Celsius."""
    for plant in plants:
        for name, value in (plant.given_parameters | plant.given_inputs).items():
            variable, written = plant.variables[name], (plant.spec.inputs | plant.spec.parameters).get(name)
            # The model's own value tells a temperature from a difference.
            warm = variable.unit == "K" and isinstance(variable.start, float) and variable.start > _COLD
            if warm and isinstance(value, float) and value < _COLD and not isinstance(written, str):
                yield (
                    f"'{plant.name}.{name}' is in K, and was given {value:g}. "
                    f'Write "{value:g} degC", or "{value:g} K" if that is meant.'
                )
    for link in links:
        column = feed.columns.get(link.source.name)
        if column is None or column.unit or link.sink.unit != "K" or link.sink.relative:
            continue
        if (highest := (column.values * link.gain + link.offset).max()) < _COLD:
            yield (
                f"'{link.sink.name}' is in K, and gets at most {highest:g} from '{link.source.name}', "
                "which has no unit. Give that column its unit, such as degC."
            )
