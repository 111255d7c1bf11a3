# Checks the scenario against references/ with both compilers. Before the first push:
#   1. Run `orchestrator check scenario.toml --all-controllers --update`, and commit references/.
#   2. Set the repository variable ORCHESTRATOR_SOURCE to where fmu-orchestrator comes from: the path of a
#      wheel in this repository, a wheel's URL, or git+https://<its repository>@<tag>.
name: check

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        include:
          - compiler: embedded
            image: ""
          - compiler: openmodelica
            image: openmodelica/openmodelica:v1.25.1-minimal
    name: ${{ matrix.compiler }}
    runs-on: ubuntu-latest
    container: ${{ matrix.image }}
    timeout-minutes: 60
    steps:
      - name: Install what an FMU export needs
        if: matrix.compiler == 'openmodelica'
        env:
          DEBIAN_FRONTEND: noninteractive
        run: apt-get update && apt-get install -y --no-install-recommends build-essential ca-certificates cmake git zip
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install fmu-orchestrator
        env:
          ORCHESTRATOR_SOURCE: ${{ vars.ORCHESTRATOR_SOURCE }}
        # It is on no package index, so a bare name would install somebody else's package.
        run: |
          case "$ORCHESTRATOR_SOURCE" in
            *.whl | git+* | https://* | ./*) python -m pip install "$ORCHESTRATOR_SOURCE" ;;
            *) echo "::error::Set the repository variable ORCHESTRATOR_SOURCE to a wheel or a git URL of fmu-orchestrator."; exit 1 ;;
          esac
      - name: Check with the embedded compiler
        if: matrix.compiler == 'embedded'
        run: orchestrator check scenario.toml --all-controllers --compiler embedded
      - name: Check with OpenModelica, which fails if omc is missing
        if: matrix.compiler == 'openmodelica'
        run: orchestrator check scenario.toml --all-controllers --compiler openmodelica
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: check-${{ matrix.compiler }}
          path: runs/check
