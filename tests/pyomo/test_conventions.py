import json
import pickle
import subprocess
import sys

import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from pyomo.mpec import Complementarity, complements

import cubage
from tests.pyomo.models import box, mix, solve

ABSTRACT_MODEL = """
import pyomo.environ as pyo
model = pyo.AbstractModel()
model.most = pyo.Param()
model.x = pyo.Var(domain=pyo.NonNegativeReals)
model.limit = pyo.Constraint(rule=lambda m: 2 * m.x <= m.most)
model.aim = pyo.Objective(rule=lambda m: m.x, sense=pyo.maximize)
"""


def test_pyomos_command_finds_the_solver_without_an_import(tmp_path):
    (tmp_path / "model.py").write_text(ABSTRACT_MODEL)
    (tmp_path / "model.dat").write_text("param most := 7;")
    flags = ["--solver=cubage", "--solver-options=threads=1 gap=1e-4", "--solver-suffix=dual"]
    command = ["pyomo.scripting.pyomo_main", "solve", *flags, "--json", "model.py", "model.dat"]
    subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, check=True, timeout=120)
    solution = json.loads((tmp_path / "results.json").read_text())["Solution"][1]
    assert solution["Variable"]["x"]["Value"] == 3.5
    assert solution["Constraint"]["limit"]["Dual"] == pytest.approx(0.5)


def with_set_options(given):
    (solver := pyo.SolverFactory("cubage")).set_options(given)
    return solver.solve(box())


@pytest.mark.parametrize(
    "call",
    [
        lambda: pyo.SolverFactory("cubage", options={"method": "exhaustive"}).solve(box()),
        lambda: pyo.SolverFactory("cubage", method="exhaustive", solver_io="nl").solve(box()),
        lambda: with_set_options("method=exhaustive threads=1"),
        lambda: with_set_options({"method": "exhaustive", "timelimit": "60"}),
        lambda: solve(box(), options={"method": "evolve"}, options_string="method=exhaustive"),
        lambda: solve(box(), options="method=exhaustive", io_options={}, keepfiles=True),
    ],
)
def test_options_arrive_by_every_route(call):
    assert call().solver.termination_message == "optimal, by exhaustive."


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"options": {"mipgap": 1}}, "Did you mean 'gap'"),
        ({"options": {"threads": 1.5}}, "options.threads: expected a whole number"),
        ({"options": {"method": "staircase"}}, "'x' is real"),
        ({"options_string": "fast"}, "expected pairs"),
        ({"timelimit": -1}, "zero or more"),
        ({"warm_start": True}, "Did you mean 'warmstart'"),
        ({"suffixes": ["iis"]}, "no suffix 'iis'"),
        ({"logfile": "no/such/folder/log.txt"}, "cannot be written"),
    ],
)
def test_a_wrong_argument_is_refused_by_name(arguments, message):
    with pytest.raises(cubage.InputError, match=message):
        solve(mix(), **arguments)


def test_the_log_goes_to_the_terminal_and_to_a_file(tmp_path, capsys):
    solve(box())
    assert capsys.readouterr().out == ""
    solve(box(), tee=True, logfile=tmp_path / "log.txt", report_timing=True)
    shown, saved = capsys.readouterr().out, (tmp_path / "log.txt").read_text()
    assert "optimal, objective 21.0, bound 21.0" in saved
    assert shown.startswith(saved)
    assert "seconds required for solver" in shown


@pytest.mark.parametrize("domain", [pyo.Integers, pyo.Reals])
@pytest.mark.parametrize(("first", "is_used"), [(3, True), (-1, False), (400, False)])
def test_a_feasible_warm_start_stands_when_there_is_no_time(domain, first, is_used, capsys):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(30), domain=domain, bounds=(0, 500))
    model.limit = pyo.Constraint(expr=sum(model.x.values()) <= 300)
    model.set = pyo.SOSConstraint(var=model.x, sos=2)
    model.aim = pyo.Objective(expr=sum(pyo.sin(x) for x in model.x.values()), sense=pyo.maximize)
    model.x[7].set_value(first, skip_validation=True)
    model.x[8] = 2
    results = solve(model, warmstart=True, timelimit=0, tee=True)
    assert ("the warm start is feasible" in capsys.readouterr().out) == is_used
    assert results.problem.lower_bound > 1 or not is_used


def test_solutions_are_stored_reloaded_and_selected():
    model = box(lambda x, y: x)
    model.unused = pyo.Var(initialize=1)
    results = solve(model, options={"max_solutions": 5})
    assert (model.x.stale, model.unused.stale, len(results.solution)) == (False, True, 0)
    model.solutions.store_to(results)
    assert results.solution(0).objective["aim"]["Value"] == 9
    other = box()
    other.unused = pyo.Var()
    other.solutions.load_from(pickle.loads(pickle.dumps(results)))
    assert (other.x.value, other.y.value) == (9, 1)
    ties = box(lambda x, y: x + y, pyo.minimize)
    ties.least = pyo.Constraint(expr=ties.x + ties.y >= 3)
    solve(ties, options={"max_solutions": 5})
    first = ties.x.value
    ties.solutions.select(1)
    assert (len(ties.solutions), {first, ties.clone().x.value}) == (2, {1, 2})


def test_a_block_within_a_model_is_solved_alone():
    model = pyo.ConcreteModel()
    model.part = mix()
    model.other = pyo.Block()
    model.other.aim = pyo.Objective(expr=(model.part.x - 3) ** 2 + 1)
    solve(model.other)
    assert model.part.x.value == pytest.approx(3)
    assert model.clone().part.y.value is None


@pytest.mark.parametrize("sense", [pyo.maximize, pyo.minimize])
def test_duals_are_the_objectives_change_for_a_unit_of_each_limit(sense):
    model = mix(sense)
    for name in ("dual", "rc", "slack"):
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    results = solve(model, load_solutions=False)
    assert model.x.value is None
    model.solutions.load_from(results)
    limits = (model.first, model.second, model.third)
    assert [-sense * model.dual[limit] for limit in limits] == pytest.approx([0, 1.5, 1])
    assert [-sense * model.rc[x] for x in (model.x, model.z)] == pytest.approx([0, -1])
    assert [model.slack[limit] for limit in limits] == [2, 0, 0]


def test_a_curved_limit_has_a_dual():
    model = mix()
    model.third.set_value(model.x**2 + model.y**2 == 4)
    dual = solve(model, suffixes=["dual"], load_solutions=False).solution(0).constraint["third"]
    assert dual == {"Dual": pytest.approx(34**0.5 / 4, rel=1e-4)}


def test_a_model_with_whole_variables_has_no_duals_and_says_so(caplog):
    model = box()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.assert_optimal_termination(solve(model))
    assert len(model.dual) == 0
    assert "no dual here: the model has discrete choices" in caplog.text


def test_a_kernel_block_is_loaded_at_once_or_later():
    model = pmo.block()
    model.x = pmo.variable_list([pmo.variable(lb=0), pmo.variable(domain=pmo.Integers, lb=0)])
    model.most = pmo.parameter(7.5)
    model.limit = pmo.constraint(model.x[0] + 2 * model.x[1] <= model.most)
    model.aim = pmo.objective(pmo.expression(model.x[0] + 3 * model.x[1]), sense=pmo.maximize)
    model.slack = pmo.suffix(direction=pmo.suffix.IMPORT)
    solve(model)
    assert ([x.value for x in model.x], model.slack[model.limit]) == ([1.5, 3], 0)
    model.most.value = 4
    model.load_solution(solve(model, load_solutions=False).solution(0))
    assert [x.value for x in model.x] == [0, 2]


@pytest.mark.parametrize(("scale", "tight", "loose"), [(1e-8, 5, 15), (1, 2_000_000, 2_000_001)])
def test_a_limit_that_is_merely_close_has_no_dual(scale, tight, loose):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, None))
    model.tight = pyo.Constraint(expr=scale * model.x <= scale * tight)
    model.loose = pyo.Constraint(expr=2 * scale * model.x <= 2 * scale * loose)
    model.aim = pyo.Objective(expr=-model.x)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solve(model)
    assert (model.dual[model.tight], model.dual[model.loose]) == (pytest.approx(-1 / scale), 0)


def test_a_deactivated_block_is_not_solved_as_an_empty_one():
    (model := box()).deactivate()
    with pytest.raises(cubage.InputError, match="deactivated"):
        solve(model)


def test_a_recurrence_of_named_expressions_is_walked_once():
    model = box()
    model.level = pyo.Expression(
        range(40), rule=lambda m, t: 2 * m.level[t - 1] - m.level[t - 1] + 1 if t else m.x
    )
    model.aim.set_value(model.level[39])
    assert solve(model).problem.upper_bound == 48
    model.cap = pyo.Constraint(expr=model.level[39] <= 43)
    assert solve(model).problem.upper_bound == 43
    model.del_component(model.cap)
    model.limit.deactivate()
    model.x.setub(None)
    assert solve(model).solver.termination_condition == "unbounded"


@pytest.mark.parametrize(("rate", "verdict"), [(2, "unbounded"), (-2, "optimal")])
def test_a_ray_sees_through_named_expressions(rate, verdict):
    model = mix()
    model.price = pyo.Param(initialize=rate, mutable=True)
    model.rate = pyo.Expression(expr=model.price / 2)
    model.extra = pyo.Var(bounds=(0, None))
    model.w = pyo.Var(bounds=(0, 2))
    model.curve = pyo.Expression(expr=model.w**2)
    model.aim.set_value(model.aim.expr + model.rate * model.extra + model.curve)
    assert solve(model).solver.termination_condition == verdict


def test_an_objective_that_is_nowhere_defined_is_not_unbounded():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, None))
    model.y = pyo.Var(range(6), domain=pyo.Integers, bounds=(0, 20))
    model.even = pyo.Constraint(expr=sum(2 * model.y[i] for i in range(5)) == model.y[5])
    model.aim = pyo.Objective(expr=pyo.sqrt(-((model.y[5] - 7) ** 2)) - model.x)
    with pytest.raises(cubage.InputError, match="x: it has no upper bound"):
        solve(model)


@pytest.mark.parametrize("form", ["nl", "standard_form", "simple_nonlinear"])
def test_no_half_of_a_complementarity_is_dropped(form):
    model = box(lambda x, y: x + y)
    model.pair = Complementarity(expr=complements(model.x >= 1, model.y >= 2))
    pyo.TransformationFactory(f"mpec.{form}").apply_to(model)
    if form == "simple_nonlinear":
        solve(model)
        assert model.x.value == 1 or model.y.value == 2
    else:
        with pytest.raises(cubage.InputError, match=r"pair\.c: it is half of a complementarity"):
            solve(model)


def test_ordered_sets_in_a_suffix_are_not_dropped():
    model = box()
    model.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    model.sosno[model.x] = model.sosno[model.y] = 1
    with pytest.raises(cubage.InputError, match="SOSConstraint"):
        solve(model)


def test_a_limit_that_floats_cannot_work_out_is_no_crash():
    model = box()
    model.p = pyo.Param(initialize=1, mutable=True)
    model.cap = pyo.Constraint(expr=model.x <= pyo.exp(model.p))
    model.p = 1000
    assert solve(model).problem.upper_bound == 21
    model.y.setlb(1 / model.p)
    model.p = 0
    with pytest.raises(cubage.InputError, match="a bound of 'y'"):
        solve(model)
