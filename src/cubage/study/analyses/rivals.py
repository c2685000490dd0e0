"""In which draws another design would beat the chosen one, without a solve for each draw.

The draw becomes one more variable of the model. A rival that wins one draw is tried on all
the others, and a single search then proves that nothing wins the draws that are left.
"""

from collections.abc import Mapping
from fractions import Fraction

from cubage.model.model import Model
from cubage.study.analyses.draws import Draw
from cubage.study.designs import Candidate, Point
from cubage.study.formulation import Formulation
from cubage.study.goals import COST
from cubage.study.search import Effort, blurred, gain
from cubage.study.units import Kind
from cubage.study.variables import Option, Variable, decimal

LABEL = "Drawing futures"
DRAW = "risk_draw"


def model_of_draws(
    study: Formulation, draws: Mapping[int, Draw], to_beat: Mapping[int, Fraction] | None = None
) -> Model:
    """With `to_beat`, only a design that passes that score in its draw is feasible.

    The cheapest such design is sought, because it fits the budget in the most draws.
    """
    goal = study.goal
    fields = {n: dict(draw) for n, draw in draws.items()}
    lead = f"{'' if goal.sign > 0 else '-'}{goal.name} - {DRAW}.to_beat"
    for n, score in (to_beat or {}).items():
        fields[n]["to_beat"] = decimal(goal.sign * blurred(score, goal.sign))
    options = {str(n): Option("", row) for n, row in fields.items()}
    return study.model(
        (COST.sense, COST.name) if to_beat else None,
        conditions={"wins": f"{lead} > 0"} if to_beat else {},
        variables={DRAW: Variable("Draw", Kind.NUMBER, options)},
        formulas={driver.parameter: f"{DRAW}.{driver.parameter}" for driver in study.drivers},
    )


def in_draw(point: Point, number: int, model: Model) -> Candidate:
    return Candidate.at({**point, DRAW: str(number)}, model)


def unbeaten(
    study: Formulation, draws: list[Draw], model: Model, scores: dict[int, Fraction], effort: Effort
) -> set[int]:
    """The draws, among those with a score, in which no design beats that score."""
    goal, open_draws, confirmed = study.goal, dict(scores), set()

    def wins(point: Point, number: int) -> bool:
        rival = in_draw(point, number, model)
        return rival.evaluation.feasible and gain(goal, rival[goal], scores[number]) > 0

    while open_draws and effort.goes_on(LABEL, len(draws) - len(open_draws), len(draws)):
        # A variable shared by all its parts would keep the solver from taking a complex apart.
        asked = [next(iter(open_draws))] if len(study.members) > 1 else list(open_draws)
        rivalry = model_of_draws(study, {n: draws[n] for n in asked}, {n: scores[n] for n in asked})
        if rivals := effort.solve(rivalry).solutions:
            del open_draws[int(rivals[0][DRAW])]
            open_draws = {n: score for n, score in open_draws.items() if not wins(rivals[0], n)}
        else:
            confirmed.update(asked)
            open_draws = {n: score for n, score in open_draws.items() if n not in confirmed}
    return confirmed
