name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheels:
    name: Wheels on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    env:
      CIBW_BUILD: cp311-* cp312-* cp313-*
      CIBW_SKIP: "*-musllinux_*"
      CIBW_ARCHS: auto64
      CIBW_MANYLINUX_X86_64_IMAGE: manylinux_2_28
      # A failed compilation still gives a wheel that works, slowly. The import refuses that one.
      CIBW_TEST_COMMAND: >-
        python -c "import cubage.solver.kernels._native"
        && cubage solve {project}/examples/warehouse.toml
        && cubage sweep {project}/examples/cuboid.toml {project}/examples/scenarios.csv --workers 2
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install "cibuildwheel>=3,<4"
      - run: python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl
          if-no-files-found: error

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist/*.tar.gz
          if-no-files-found: error
