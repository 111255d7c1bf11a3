import json
import math

import numpy as np
import pandas as pd
import pytest

from orchestrator import InputError, RunWarning, sensitivity
from orchestrator.studies.batch.ranges import Range
from orchestrator.studies.sensitivity.indices import Sampling

pytestmark = pytest.mark.usefixtures("in_process")


def test_one_at_a_time_moves_each_parameter_from_its_own_value(box, command, tmp_path):
    varied = ["--vary", "box.b", "--vary", "controller.level", "--vary", "box.a=0:4", "--set", "box.b=10"]
    status, out, _ = command("sensitivity", box, *varied, "--kpi", "y", "--json", "--out", tmp_path / "out")
    table = pd.DataFrame(json.loads(out)["effects"])
    assert status == 0
    assert table[["parameter", "value", "kpi_low", "kpi_high", "percent_high"]].to_numpy().tolist() == [
        ["box.a", 1, 10, 50, 150],
        ["box.b", 10, 19, 21, 5],
        ["controller.level", 10, 19, 21, 5],
    ]
    assert list(pd.read_csv(tmp_path / "out" / "sensitivity.csv")["swing"]) == [40, 2, 2]
    assert "data:image/png" in (tmp_path / "out" / "report.html").read_text()


def test_the_tornado_has_the_widest_bar_on_top(box):
    result = sensitivity(box, ["box.b", "box.a"], "y", change=0.5)
    (panel,) = result.figure("y").axes
    assert result.base["y"] == 12
    assert [label.get_text() for label in panel.get_yticklabels()] == ["box.a\n0.5 to 1.5", "box.b\n1 to 3"]
    assert [bar.get_width() * 0.12 for bar in panel.patches] == pytest.approx([-5, -1, 5, 1])
    assert panel.yaxis_inverted()


@pytest.mark.parametrize(
    ("parameters", "options", "message"),
    [
        (["box.fault"], {}, "is 0"),
        (["box.aa"], {}, "Did you mean 'box.a'"),
        (["box.a"], {"kpis": ["lod"]}, "Did you mean 'load'"),
        (["box.a"], {"method": "sobel"}, "Did you mean 'sobol'"),
        (["box.a"], {"change": 10}, "0.1 for 10 %"),
        ({"box.a": (2, 1)}, {"method": "morris"}, "the lower first"),
        ({"box.a": (1, 2)}, {"method": "sobol", "samples": 100}, "such as 128"),
    ],
)
def test_bad_input_is_named(box, parameters, options, message):
    with pytest.raises(InputError, match=message):
        sensitivity(box, parameters, **options)


def test_morris_gives_the_slopes_of_a_plane_over_each_range(box):
    bounds = {"box.b": (0, 4), "box.a": (1, 3)}
    table = sensitivity(box, bounds, "y", method="morris", samples=4).table
    assert list(table["parameter"]) == ["box.a", "box.b"]
    assert list(table["mu_star"]) == pytest.approx([20, 4])
    assert list(table["sigma"]) == pytest.approx([0, 0], abs=1e-9)


def test_sobol_shares_out_the_variance_of_a_plane_through_whole_runs(box):
    bounds = {"box.a": (0, 1), "box.b": (0, 5)}
    with pytest.warns(RunWarning, match="'load' is the same at every point"):
        result = sensitivity(box, bounds, ["y", "load"], method="sobol", samples=32)
    assert list(result.table["ST"][:2]) == pytest.approx([100 / 125, 25 / 125], abs=0.06)
    assert result.table["ST"][2:].isna().all()


def ishigami(sampling):
    x, y, z = (2 * math.pi * sampling.shares - math.pi).T
    return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)


def test_sobol_indices_are_those_of_the_ishigami_function():
    first, second, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
    total = first + second + joint
    sampling = Sampling("sobol", ["x", "y", "z"], 4096, seed=0)
    table = sampling.indices("f", ishigami(sampling), []).sort_index()
    assert list(table["S1"]) == pytest.approx([first / total, second / total, 0], abs=0.01)
    assert list(table["ST"]) == pytest.approx(
        [(first + joint) / total, second / total, joint / total], abs=0.01
    )


def test_a_failed_point_takes_its_group_out_with_a_warning():
    sampling, notes = Sampling("morris", ["x", "y"], 5, seed=0), []
    values = sampling.shares @ [3.0, 1.0]
    values[4] = math.nan
    assert list(sampling.indices("f", values, notes)["mu_star"]) == pytest.approx([3, 1])
    assert "4 of 5" in notes[0]


def test_each_whole_number_has_an_equal_share_of_a_range():
    assert [Range("n", 2, 4, whole=True).at(part / 6 + 1e-9) for part in range(7)] == [2, 2, 3, 3, 4, 4, 4]
