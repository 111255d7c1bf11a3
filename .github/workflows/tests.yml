name: tests

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  embedded:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      ORCHESTRATOR_COMPILER: embedded
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: make test PYTEST_FLAGS=--junitxml=runs/check/suite.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: check-embedded
          path: runs/check

  openmodelica:
    runs-on: ubuntu-latest
    container: openmodelica/openmodelica:v1.25.1-minimal
    timeout-minutes: 120
    env:
      # With this set, a test that needs omc fails where it would otherwise skip.
      ORCHESTRATOR_COMPILER: openmodelica
      DEBIAN_FRONTEND: noninteractive
    steps:
      - name: Install what an FMU export needs
        run: apt-get update && apt-get install -y --no-install-recommends build-essential ca-certificates cmake git zip
      - run: omc --version
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the Modelica Standard Library
        run: |
          echo 'installPackage(Modelica, "4.0.0", exactMatch=true); getErrorString();' > "$RUNNER_TEMP/install.mos"
          omc "$RUNNER_TEMP/install.mos"
          echo "MODELICAPATH=$HOME/.openmodelica/libraries" >> "$GITHUB_ENV"
      - run: make .venv/developer
      - run: .venv/bin/orchestrator check modelica --references tests/references --compiler openmodelica
      - run: make pytest PYTEST_FLAGS=--junitxml=runs/check/suite.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: check-openmodelica
          path: runs/check
