"""The measured campus of Wirtz et al., read without the project's own readers."""

import numpy as np
import pandas as pd


def demands(real_data):
    table = pd.read_csv(real_data / "campus" / "demands_17_buildings.csv")
    return [table.filter(like=kind).rename(columns=lambda name: name[5:7]) for kind in ("heat", "cool")]


def conditions(real_data):
    folder = real_data / "campus"
    return {
        "weather": pd.read_csv(folder / "weather.csv").iloc[:, [0, 3]].set_axis(["temp_air", "ghi"], axis=1),
        "prices": pd.Series(np.loadtxt(folder / "Spotpreise15.txt")),
        "soil": pd.Series(np.loadtxt(folder / "soil_temperatures.txt")),
    }
