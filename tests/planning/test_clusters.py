import numpy as np
import pandas as pd
import pytest

from orchestrator.errors import InputError
from orchestrator.planning.campus import CLUSTERS, generated_campus
from orchestrator.planning.clusters import break_even, plot_study, study_clusters

HEATING = pd.DataFrame({"homes": 100.0, "servers": 0.0}, range(24))
COOLING = pd.DataFrame({"homes": 0.0, "servers": 60.0}, range(24))
WEATHER = pd.DataFrame({"temp_air": 10.0, "ghi": 0.0}, range(24))
GROUPS = {"H": ["homes"], "S": ["servers"]}


def test_a_network_wins_only_where_heating_meets_cooling():
    study = study_clusters(HEATING, COOLING, WEATHER, GROUPS, workers=1)
    assert study["district_doc"].to_dict() == {"H": 0, "S": 0, "H+S": 0.75}
    assert (study["network_supply_cost"] < study["reference_supply_cost"]).tolist() == [False, False, True]
    assert len(plot_study(study).axes[0].collections) == 4
    pd.testing.assert_frame_equal(study_clusters(HEATING, COOLING, WEATHER, GROUPS, workers=2), study)


def test_break_even_brackets_the_crossing_and_is_undefined_without_one():
    doc = np.array([0.1, 0.3, 0.5, 0.7])
    study = pd.DataFrame({"district_doc": doc, "network_supply_cost": 44 - 10 * doc, "network_co2": 39.0})
    study = study.assign(network_exergy_efficiency=[39, 41, 39, 41], network_system_cop=39.0)
    study = study.assign(
        **{name.replace("network", "reference"): 40.0 for name in study.filter(like="network")}
    )
    found = break_even(study)
    assert found.loc["supply_cost"].tolist() == pytest.approx([0.3, 0.5, 0.4, 2])
    assert found.loc["exergy_efficiency"].tolist() == pytest.approx([0.1, 0.7, 0.4, 2])
    assert found.loc["co2"].tolist() == pytest.approx([np.nan, 0.1, np.nan, 4], nan_ok=True)
    assert found.loc["system_cop"].tolist() == pytest.approx([0.7, np.nan, np.nan, 0], nan_ok=True)


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ({"H": ["home"]}, "Did you mean 'homes'"),
        ({"H": ["homes"], "G": ["homes"]}, "one cluster"),
        ({}, "1 to"),
    ],
)
def test_bad_clusters_are_refused(groups, message):
    with pytest.raises(InputError, match=message):
        study_clusters(HEATING, COOLING, WEATHER, groups)


def test_the_generated_campus_has_the_totals_of_table_3():
    heating, cooling, _ = generated_campus()
    totals = [
        [frame[list(names)].sum().sum() / 1000 for names in CLUSTERS.values()] for frame in (heating, cooling)
    ]
    assert totals[0] == pytest.approx([1410, 987, 677, 1233, 1702, 350], abs=1.5)
    assert totals[1] == pytest.approx([84, 7347, 1336, 377, 658, 241], abs=1.5)
    assert heating.equals(generated_campus()[0])
    assert not heating.equals(generated_campus(seed=1)[0])
