"""What each goal measures."""

from dataclasses import dataclass

from cubage.study.units import Kind


@dataclass(frozen=True)
class Measure:
    name: str  # in the model
    label: str
    kind: Kind
    sign: int = 1  # -1 where less is better

    @property
    def words(self) -> str:
        return self.label.lower()

    @property
    def sense(self) -> str:
        return "maximize" if self.sign > 0 else "minimize"


COST = Measure("cost", "Total cost", Kind.MONEY, -1)
NPV = Measure("npv", "Net present value", Kind.MONEY)
YIELD = Measure("yield_on_cost", "Yield on cost", Kind.SHARE)


def capacity_measure(kind: Kind) -> Measure:
    return Measure("capacity", "Capacity", kind)
