import pytest

from orchestrator.fmi import open_fmu


@pytest.fixture
def opened():
    """Opens FMUs, and closes them after the test."""
    models = []

    def open_model(path, interface="auto", **options):
        models.append(open_fmu(path, name="plant", interface=interface, **options))
        return models[-1]

    yield open_model
    for model in models:
        model.close()


@pytest.fixture
def started(opened):
    """Opens FMUs, sets values and initialises them."""

    def start_model(path, interface="auto", values=None, time=0.0, **options):
        model = opened(path, interface, **{"tolerance": 1e-10} | options)
        for name, value in (values or {}).items():
            model.set(name, value)
        model.begin(time)
        model.initialize()
        return model

    return start_model
