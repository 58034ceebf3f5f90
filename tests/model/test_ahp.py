import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_alb.model.ahp import SCALE, analyse, best_repair, consistency_warning

judgments = st.sampled_from(SCALE)


def matrix(first_second, first_third, second_third):
    return [
        [1, first_second, first_third],
        [1 / first_second, 1, second_third],
        [1 / first_third, 1 / second_third, 1],
    ]


@given(judgments, judgments, judgments)
def test_the_power_method_finds_the_principal_eigenvector(a, b, c):
    values, vectors = np.linalg.eig(matrix(a, b, c))
    principal = vectors[:, values.real.argmax()].real
    ahp = analyse(matrix(a, b, c))
    assert ahp.weights == pytest.approx(principal / principal.sum(), abs=0.001)
    assert ahp.lambda_max == pytest.approx(values.real.max(), abs=0.001)


@given(judgments, judgments, judgments)
def test_a_repair_always_helps(a, b, c):
    before = analyse(matrix(a, b, c)).consistency_ratio
    assert best_repair(matrix(a, b, c)).consistency_ratio < max(before, 0.1)


def test_the_warning_names_the_judgment_that_stands_out():
    # With r = 7 × 2 / judgment, λmax = 1 + ∛r + 1/∛r: CR is 0.103 at 5 and 0.069 at 6.
    warning = consistency_warning(matrix(7, 2, 2)).text()
    assert "“Cycle time” against “Load evenness” from 2 to 6, which gives CR 0.069" in warning
    assert consistency_warning(matrix(7, 8, 2)) is None


def test_two_goals_are_always_consistent():
    ahp = analyse([[1, 3], [1 / 3, 1]])
    assert (ahp.weights, ahp.consistency_ratio) == (pytest.approx((0.75, 0.25)), 0)
