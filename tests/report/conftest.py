"""Solved studies that the tests of the reports share."""

from functools import cache

import pytest

from cubage.study import Study, analyse, list_structures, starter

AWKWARD_NAMES = (
    "</script><script>window.hacked=1</script>",
    "=1+1",
    '<img src=x onerror="window.hacked=1">',
    "<r><t>rich</t></r>",
)


@cache
def _solved(structure, settings, only):
    study = Study.from_text(starter(structure)).with_overrides(dict(settings))
    return analyse(study, only=only)


@pytest.fixture(scope="session")
def solved():
    """A starter's findings, with no analyses unless they are asked for."""

    def solve(structure, settings=None, only=()):
        return _solved(structure, tuple((settings or {}).items()), only)

    return solve


@pytest.fixture(params=list(list_structures()))
def structure(request):
    return request.param


@pytest.fixture(scope="session")
def warehouse(solved):
    """The starter warehouse with every analysis, each kept short."""
    settings = {"risk.draws": 20, "frontier.min": 9_000_000, "own_design.truck": "reach"}
    return solved("pallet-warehouse", settings, only=None)


@pytest.fixture(scope="session")
def awkward_names():
    return AWKWARD_NAMES


@pytest.fixture(scope="session")
def awkward():
    """A study in which every name that a user chooses looks like markup or a formula."""
    script, formula, image, _ = AWKWARD_NAMES
    document = Study.from_text(starter("cuboid")).to_dict()
    document |= {"name": script, "currency": "<b>", "goal": "npv", "risk": {"draws": 20}}
    document["extra_costs"] = {
        name: {"quantity": "floor_area", "rate": 40, "unit": formula} for name in AWKWARD_NAMES
    }
    document["constraints"] = {image: "depth <= frontage"}
    return analyse(Study.from_dict(document))
