"""Findings as plain data, for JSON."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from cubage.study.findings import Findings


def to_record(findings: Findings) -> dict[str, Any]:
    """The outcome's main facts at the top, then each analysis that was run."""
    outcome, design = findings.outcome, findings.outcome.design
    record = {
        "status": outcome.status,
        "objective": design and design.objective,
        "design": design and design.choices,
        "capacity": design and design.capacity,
        "cost": design and design.cost,
        "currency": outcome.display.currency,
        "recommendation": outcome.recommendation,
        "worth_building": outcome.worth_building,
        "figures": design.figures if design else (),
        "bill": design.bill if design else (),
        "returns": design and design.returns,
        "proof": outcome.proof,
        "warnings": outcome.warnings,
        "assumptions": outcome.assumptions,
        "seconds": outcome.seconds,
    }
    for field in fields(findings)[1:]:
        if (analysis := getattr(findings, field.name)) is not None:
            record[field.name] = analysis
    return {key: _plain(value) for key, value in record.items()}


def _plain(value: object) -> object:
    if type(value) is str:
        return value
    if is_dataclass(value):
        return {name: _plain(part) for name, part in vars(value).items() if name != "geometry"}
    if isinstance(value, Mapping):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, tuple):
        return [_plain(member) for member in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value.value if isinstance(value, Enum) else value
