"""Measure the speed targets, each as a ratio of two measurements from this run.

python scripts/benchmark.py [TOPIC]...
"""

import argparse
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

import benchmarks
from orchestrator.cli.output import print_table

SHARED = ("lag", "measure")
TOPICS = [module.name for module in pkgutil.iter_modules(benchmarks.__path__) if module.name not in SHARED]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"any of {', '.join(TOPICS)}; default all")
    topics = parser.parse_args().topics or TOPICS
    if strangers := set(topics) - set(TOPICS):
        parser.error(f"unknown topic {', '.join(strangers)}; choose from {', '.join(TOPICS)}")

    ratios = []
    for topic in topics:
        print(f"Measuring {topic}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as folder:
            ratios += importlib.import_module(f"benchmarks.{topic}").measure(Path(folder))
    rows = [
        (
            ratio.work,
            f"{ratio.first_name}: {ratio.first:.3g} {ratio.unit}",
            f"{ratio.second_name}: {ratio.second:.3g} {ratio.unit}",
            round(ratio.value, 2),
            f"at most {ratio.at_most:g}" if ratio.at_most else f"at least {ratio.at_least:g}",
            "met" if ratio.met else "MISSED",
        )
        for ratio in ratios
    ]
    print_table("Benchmark", ("Work", "First", "Second", "Ratio", "Target", ""), rows)
    return 0 if all(ratio.met for ratio in ratios) else 1


if __name__ == "__main__":
    sys.exit(main())
