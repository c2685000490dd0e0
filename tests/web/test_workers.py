import json
from concurrent.futures import ThreadPoolExecutor

import httpx

from cubage.study import Study, solve, starter
from cubage.web.workers import NDJSON, Workers


def client_of(url):
    return httpx.Client(base_url=f"{url}api/", timeout=120, trust_env=False)


def solving(api, model):
    return api.stream("POST", "model/solve", json={"text": model}, headers={"accept": NDJSON})


def test_a_request_cannot_lengthen_the_servers_time_limit(serve, endless_model):
    with client_of(serve(Workers(time_limit=0.1))) as api:
        result = api.post("model/solve", json={"text": endless_model, "time_limit": 1e6}).json()
    assert result["status"] in ("feasible", "unknown")


def test_hanging_up_stops_the_solve(serve, endless_model, eventually):
    workers = Workers(time_limit=600)
    with client_of(serve(workers)) as api, solving(api, endless_model) as reply:
        lines = reply.iter_lines()
        assert "progress" in json.loads(next(lines))
        assert workers.load == 1
    eventually(lambda: workers.load == 0)


def test_work_past_the_bound_is_refused_until_there_is_room(serve, endless_model, eventually):
    workers = Workers(time_limit=600, running=1, waiting=0)
    body = {"text": starter("cuboid")}
    with client_of(serve(workers)) as api:
        with solving(api, endless_model):
            refused = api.post("study/solve", json=body)
            assert (refused.status_code, refused.headers["retry-after"]) == (503, "1")
            assert api.get("health").json() == {"jobs": 1}
        eventually(lambda: workers.load == 0)
        assert api.post("study/solve", json=body).json()["status"] == "optimal"


def test_clients_at_once_each_get_their_own_answer(api):
    text = starter("cone")
    study = Study.from_text(text)
    budgets = [int(study.to_dict()["budget"] * (1 + n / 20)) for n in range(20)]

    def ask(budget):
        return api.post("study/solve", json={"text": text, "set": {"budget": budget}}).json()

    with ThreadPoolExecutor(20) as pool:
        costs = [result["cost"] for result in pool.map(ask, budgets)]
    expected = [solve(study.with_overrides({"budget": each})).design.cost for each in budgets]
    assert costs == [float(cost) for cost in expected]
    assert len(set(costs)) > 5
