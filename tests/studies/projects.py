"""A small project whose KPIs have closed forms, and whose plant misbehaves on request."""

import os
import subprocess
import sys
import time
from pathlib import Path

import psutil

PLANT = """
import ctypes, os, time
from orchestrator import Input, Output, Parameter, PythonPlant

class Box(PythonPlant):
    a = Parameter(1.0, minimum=0)
    b = Parameter(2.0)
    fault = Parameter(0.0)
    u = Input(0.0)
    y = Output(0.0)
    pid = Output(0.0)

    def __init__(self, diary=None):
        self.diary = diary

    def step(self, now, size):
        if self.fault == 4:
            with open(self.diary + ".pid", "w") as file:
                print(os.getpid(), file=file)
        if self.diary and now == 0:
            with open(self.diary, "a") as file:
                print(self.a, file=file)
        if self.fault == 1:
            raise ValueError("out of coal")
        if self.fault == 2:
            ctypes.string_at(0)
        while self.fault == 3 or (self.fault == 4 and not os.path.exists(self.diary + ".go")):
            time.sleep(0.02)
        self.y, self.pid = self.a * self.u + self.b, os.getpid()
"""
CONTROL = """
calls = []

def steady(obs, level=10.0):
    from gains import GAIN
    return {"box.u": GAIN * level}

def counting(obs):
    calls.append(obs.time)
    return {"box.u": len(calls)}
"""
SCENARIO = """
run = { duration = 2, step = 1 }
plants.box = { class = "plant.py:Box", options = { diary = 'DIARY' } }
data.site = { file = "site.csv" }
controllers.steady = { class = "control.py:steady" }
controllers.counting = { class = "control.py:counting" }
cases.high = { "box.b" = 100 }

[kpis]
y = { final = "box.y" }
pid = { final = "box.pid" }
load = { mean = "site.load" }
"""


def write_box(folder):
    """With the controller ``steady``, y = 10 a + b. Each run adds its ``a`` to the diary."""
    folder.mkdir(parents=True, exist_ok=True)
    files = {"plant.py": PLANT, "control.py": CONTROL, "gains.py": "GAIN = 1\n"}
    files |= {"site.csv": "time,load\n0,5\n2,5\n"}
    files |= {"scenario.toml": SCENARIO.replace("DIARY", str(folder.parent / "diary"))}
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder / "scenario.toml"


def diary(scenario):
    file = scenario.parent.parent / "diary"
    return [float(line) for line in file.read_text().split()] if file.exists() else []


def launch(*arguments, folder, **variables):
    """A Python process with its own working and temporary folder."""
    (temporary := Path(folder) / "tmp").mkdir(parents=True, exist_ok=True)
    environment = os.environ | {"TMPDIR": str(temporary)} | variables
    command = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def wait_until(condition, patience=180):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.05)


def all_ended(processes):
    def ended(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(ended, processes))
