import chains
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qlib

RATE = st.floats(0.2, 5)


@given(st.lists(st.tuples(RATE | st.just(0.0), RATE), min_size=1, max_size=8))
def test_against_the_solved_chain(cuts):
    up, down = zip(*cuts, strict=True)
    chain, p = qlib.BirthDeath(birth_rates=up, death_rates=down), chains.birth_death(up, down)
    assert chain.pmf(range(len(p) + 2)) == pytest.approx([*p, 0, 0], abs=1e-7)
    assert chain.mean == pytest.approx(p @ np.arange(len(p)), abs=1e-6)


def test_a_chain_with_no_top():
    chain = qlib.BirthDeath(birth_rates=[5, 3], death_rates=[2, 4], repeat_last=True)
    p = chains.birth_death([5] + [3] * 200, [2] + [4] * 200)
    assert chain.pmf(range(20)) == pytest.approx(p[:20])
    assert chain.mean == pytest.approx(p @ np.arange(len(p)))


def test_products_too_large_for_a_float():
    chain = qlib.BirthDeath(birth_rates=[3000] * 5000, death_rates=range(1, 5001))
    for n in (2700, 3000, 3300):
        poisson = mpmath.exp(-3000) * mpmath.mpf(3000) ** n / mpmath.factorial(n)
        assert chain.pmf(n) == pytest.approx(float(poisson), rel=1e-10, abs=0)


def test_a_chain_of_one_state():
    assert qlib.BirthDeath(birth_rates=[], death_rates=[]).pmf([0, 1]).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("up", "down", "message"),
    [
        ([1, 2], [1], "birth_rates has 2 and death_rates has 1"),
        ([1, -2], [1, 1], r"birth_rates\[1\] cannot be below 0"),
        ([1, 1], [0, 1], "starts with the rate from state 1"),
        ([[1, 1]], [[1, 1]], "flat list"),
        ([1, np.nan], [1, 1], "must be a number"),
    ],
)
def test_bad_rates(up, down, message):
    with pytest.raises(ValueError, match=message):
        qlib.BirthDeath(birth_rates=up, death_rates=down)


def test_an_endless_climb_is_unstable():
    with pytest.raises(qlib.UnstableQueueError, match="no steady state"):
        qlib.BirthDeath(birth_rates=[2], death_rates=[2], repeat_last=True)
