import pytest

from cubage.batch.models import SweptModel


@pytest.fixture
def solved(monkeypatch):
    """The scenarios that this process solves."""
    seen, answer = [], SweptModel.answer

    def counting(self, overrides, time_limit):
        seen.append(overrides)
        return answer(self, overrides, time_limit)

    monkeypatch.setattr(SweptModel, "answer", counting)
    return seen
