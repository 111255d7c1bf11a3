"""Fit the Li-ion cell to CALCE's tests of a 2 Ah NMC 18650 cell, and judge it on what the fit did not see.

python scripts/xanthi_cell.py [--slow C20.csv] [--at CELSIUS DST.csv]... [--out DIR]

A dynamic stress test is the cycler's file as published, made at 0, 25 or 45 °C. The slow discharge has the
columns soc and v_discharge.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from orchestrator import Scenario, calibrate
from orchestrator.cli.output import print_table
from orchestrator.data import read_table

CAPACITY = 2.157  # Ah, as the slow discharge measures it
USABLE = {"0": 0.8, "25": 1.0, "45": 1.0}  # the share of it at each temperature, from the paper's Table 7
LOWEST_CHARGE = 0.2  # of what is usable
HOLDOUT = 0.25
_CYCLER = ["Test_Time(s)", "Step_Index", "Current(A)", "Voltage(V)", "Discharge_Capacity(Ah)"]


def read_test(path: Path, celsius: str) -> tuple[pd.DataFrame, float]:
    """The driving profile at each second down to the lowest charge, and the charge that it starts from."""
    log = read_table(path, _CYCLER, time="none")
    rest, profile = log[log["Step_Index"] == 6], log[log["Step_Index"] >= 7]
    start = 1 - rest["Discharge_Capacity(Ah)"].iloc[-1] / CAPACITY
    times = (profile["Test_Time(s)"] - profile["Test_Time(s)"].iloc[0]).to_numpy()
    rows = profile.iloc[times.searchsorted(np.arange(int(times[-1])))]
    # A row's current has flowed up to its time, while an input acts from its time on.
    current = -rows["Current(A)"].to_numpy()[1:]
    test = pd.DataFrame({"current [A]": current, "voltage [V]": rows["Voltage(V)"].to_numpy()[:-1]})
    lowest = 1 - USABLE[celsius] * (1 - LOWEST_CHARGE)
    last = np.argmax(start - current.cumsum() / 3600 / CAPACITY < lowest)
    return test.iloc[:last].set_axis(pd.Index(np.arange(float(last)), name="time")), start


def bench(test: pd.DataFrame, celsius: float, start: float) -> Scenario:
    """The cell in a climate chamber, driven by the test's current."""
    cell = {"capacity": CAPACITY * 3600, "TRoom": celsius + 273.15, "SoC_start": start}
    cell["UA"] = (
        10  # the resistors are tabulated against the chamber's temperature, so the cell is held at it
    )
    return Scenario(
        run={"duration": len(test) - 1, "step": 1},
        plants={"cell": {"model": "LocalEnergy.Batteries.LithiumIonCell", "parameters": cell}},
        data={"test": {"frame": test, "columns": {"current": {"unit": "A", "hold": True}}}},
        connections={"cell.I": "test.current"},
    )


def fit_voltage_curve(path: Path) -> None:
    slow = read_table(path, ["soc", "v_discharge"], time="none")
    terms = np.c_[np.vander(slow["soc"] - 0.5, 8, increasing=True), -np.exp(-64 * slow["soc"])]
    *powers, knee = np.linalg.lstsq(terms, slow["v_discharge"])[0].round(4).tolist()
    print(f"Open-circuit voltage: c = {powers}, knee = {knee}")


def fit_circuit(celsius: str, path: Path, out: Path) -> tuple[object, ...]:
    test, start = read_test(path, celsius)
    column = list(USABLE).index(celsius) + 1
    bounds = {f"cell.RSeries[{column}]": (0.01, 0.3), f"cell.RBranch[{column}]": (0.002, 0.2)}
    # Each test used another cell, whose own capacity is not known, so the charge at the start is fitted too.
    bounds["cell.SoC_start"] = (0.75, 0.9)
    if celsius == "25":
        bounds["cell.C1"] = (100, 10000)
    fit = calibrate(
        bench(test, float(celsius), start),
        bounds,
        test,
        {"cell.V": "voltage"},
        holdout=HOLDOUT,
        workers=1,
        out=out / f"{celsius}C",
        overwrite=True,
    )
    errors = fit.metrics.query("resolution == 'measured'").set_index("period")["rmse"]
    found = ", ".join(f"{name.removeprefix('cell.')} = {value:.4g}" for name, value in fit.parameters.items())
    return celsius, found, 1e3 * errors["fitted"], 1e3 * errors["held out"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--slow", type=Path, help="the discharge at C/20")
    parser.add_argument("--at", nargs=2, action="append", default=[], metavar=("CELSIUS", "FILE"))
    parser.add_argument("--out", type=Path, default=Path("runs/xanthi-cell"))
    arguments = parser.parse_args()
    if not (arguments.slow or arguments.at) or any(celsius not in USABLE for celsius, _ in arguments.at):
        parser.error("give --slow, or --at with 0, 25 or 45 and a file")
    if arguments.slow:
        fit_voltage_curve(arguments.slow)
    if rows := [fit_circuit(celsius, Path(path), arguments.out) for celsius, path in arguments.at]:
        headers = ("°C", "Parameters", "Fitted, mV RMS", "Held out, mV RMS")
        print_table("Dynamic stress tests above 20 % charge", headers, rows)


if __name__ == "__main__":
    main()
