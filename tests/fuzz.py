"""Fuzz one reader: python -m tests.fuzz TARGET [flags], with a name from `TARGETS`.

Needs `pip install atheris`, and takes libFuzzer's flags. Anything but a result or an
InputError is a finding, and so is a certificate that proves a false statement.
"""

import io
import shutil
import sys
import tempfile
from contextlib import chdir, suppress
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["cubage"]):
    from click.testing import CliRunner

    import cubage
    from cubage import study
    from cubage.checker.verify import verify_text
    from cubage.cli import solve as solving
    from cubage.cli import sweep
    from cubage.files.documents import parse_document, to_json
    from cubage.files.text import decode
    from cubage.study.input.boundaries.importing import boundary_changes
    from cubage.study.input.price_list import read_price_list
    from cubage.study.input.stock_list import stock_changes

from tests import certificates
from tests.study.input import test_boundaries as maps
from tests.study.plots import L_SHAPE

EXAMPLES = Path(__file__).parents[1] / "examples"
WAREHOUSE = study.Study.from_text(study.starter("pallet-warehouse")).to_dict()
PLOTLESS = study.Study.from_text(maps.STUDY)
CERTIFIED = cubage.Model.from_dict(certificates.YARDS)
FORMULAS = [
    b"IF(x >= 2 and not y < t.a, floor(x / 0.3) ^ 2, -y % 7) + step(rates, x) * pi",
    b"sqrt(abs(x - y)) ** -1.5e0 if 1 < x <= 3 or y != 0 else max(exp(x), log(y), tan(x // y))",
    b"=ROUND(x * 25%, 1) + MROUND(y, 0.5) - PMT(5%, 3, SUM(x, y)) + IFS(x > 0, 1, TRUE, LOG(8, 2))",
    b"CHOOSE(x, 2, MOD(y, 3)) * VLOOKUP(x, rates, 2) + CEILING(y, 2) + NPV(8%, x, y)",
]


def solve(document):
    to_json(cubage.solve(cubage.Model.from_dict(document), time_limit=0.05).to_dict())


def formula(data):
    options = {"options": {"p": {"a": 1}, "q": {"a": 2.5}}}
    variables = {"x": [-3, 4], "y": {"min": -1, "max": 1, "step": 0.5}, "t": options}
    text = data.decode(errors="replace")
    solve({"maximize": text, "variables": variables, "tables": {"rates": [[0, 1], [2, 5]]}})


def certificate(data):
    with suppress(cubage.CertificateError):
        statement = verify_text(CERTIFIED, decode(data, "fuzz"))
        certificates.assert_true(statement, certificates.YARDS)


def certificate_seeds():
    return [certificates.made(CERTIFIED, by_groups=each).encode() for each in (False, True)]


def outline(name, data):
    PLOTLESS.with_overrides(boundary_changes("plot.outline", data, name, "", {}))


def stock(data):
    changes, _ = stock_changes(data, WAREHOUSE, "fuzz.csv")
    study.Study.from_dict(WAREHOUSE).with_overrides(changes)


def table(name, command, arguments, data):
    """The command, on the examples with one table replaced."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for model in ("bins.toml", "cuboid.toml"):
            shutil.copy(EXAMPLES / model, model)
        Path(name).write_bytes(data)
        CliRunner().invoke(command, [*arguments, "--time-limit=0.05"], catch_exceptions=False)


def workbook_seed():
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["item", "rate"])
        sheet.write_row(1, 0, ["floor", 130.5])
    return content.getvalue()


TARGETS = {
    "certificate": (certificate, certificate_seeds),
    "formula": (formula, lambda: FORMULAS),
    "model": (
        lambda data: solve(parse_document(decode(data, "fuzz"), "fuzz")),
        lambda: [path.read_bytes() for path in EXAMPLES.glob("*.toml")],
    ),
    "study": (
        lambda data: study.solve(study.Study.from_text(decode(data, "fuzz")), time_limit=0.05),
        lambda: [study.starter(name).encode() for name in study.list_structures()],
    ),
    "prices": (
        lambda data: read_price_list(data, WAREHOUSE, source="fuzz.csv"),
        lambda: [
            (EXAMPLES / "studies" / "us-prices.csv").read_bytes(),
            b"item;rate\nfloor;1.300,5",
        ],
    ),
    "workbook": (
        lambda data: read_price_list(data, WAREHOUSE, source="fuzz.xlsx"),
        lambda: [workbook_seed()],
    ),
    "stock": (stock, lambda: [(EXAMPLES / "studies" / "third-party-stock.csv").read_bytes()[:900]]),
    "collection": (
        partial(table, "bins.csv", solving.command, ["bins.toml"]),
        lambda: [(EXAMPLES / "bins.csv").read_bytes()],
    ),
    "scenarios": (
        partial(table, "scenarios.csv", sweep.command, ["cuboid.toml", "scenarios.csv"]),
        lambda: [(EXAMPLES / "scenarios.csv").read_bytes()],
    ),
    "geojson": (
        partial(outline, "fuzz.geojson"),
        lambda: [maps.geojson(maps.feature("a", "Polygon", [maps.in_degrees(L_SHAPE)])).encode()],
    ),
    "kml": (partial(outline, "fuzz.kml"), lambda: [maps.kml(L_SHAPE).encode(), maps.kmz(L_SHAPE)]),
    "dxf": (partial(outline, "fuzz.dxf"), lambda: [maps.dxf(6, 1).encode()]),
    "survey": (
        partial(outline, "fuzz.csv"),
        lambda: [b"point,E (ft),N (ft),code\n1,0,0,B\n2,300.5,0,B\n3,300,410,B\n4,0,400,B"],
    ),
}


def main():
    read, seeds = TARGETS[sys.argv[1]]

    def try_input(data):
        with suppress(cubage.InputError):
            read(data)

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds()):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup([sys.argv[0], corpus, "-timeout=20", *sys.argv[2:]], try_input)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
