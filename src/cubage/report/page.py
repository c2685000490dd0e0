"""The report as one page that needs nothing else: no network, fonts or other files."""

import datetime
from functools import cache
from importlib.metadata import version
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup


from cubage.errors import printable
from cubage.report import tables
from cubage.report.axonometric import axonometric
from cubage.report.charts import MOST_BARS, charts
from cubage.report.drawings import drawings
from cubage.report.scene import scene
from cubage.report.theme import css_variables, plotly_script_path
from cubage.study.findings import Findings

# Each drawing is lettered twice, so that it reads at both sizes. A4 takes the wide one.
_WIDE, _NARROW = 760, 350


def render(findings: Findings) -> bytes:
    outcome, today = findings.outcome, datetime.date.today()
    figures = {chart.key: chart.figure for chart in (*charts(findings), scene(outcome)) if chart}
    page = _templates().get_template("report.html")
    return page.render(
        findings=findings,
        outcome=outcome,
        design=outcome.design,
        show=outcome.display,
        tables=tables,
        drawings=list(zip(drawings(outcome, _WIDE), drawings(outcome, _NARROW), strict=True)),
        view=axonometric(outcome, _WIDE),
        figures=figures,
        most_bars=MOST_BARS,
        colours=css_variables(),
        plotly=plotly_script_path().read_text(encoding="utf-8") if figures else "",
        date=f"{today.day} {today:%B %Y}",
        version=version("cubage"),
    ).encode()


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("cubage.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_legible,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _legible(value: Any) -> Any:
    is_plain_text = isinstance(value, str) and not isinstance(value, Markup)
    return printable(value) if is_plain_text else value
