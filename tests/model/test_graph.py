from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from xl_alb.model import graph

TASKS = list(range(7))
any_pairs = st.lists(st.tuples(st.sampled_from(TASKS), st.sampled_from(TASKS)), max_size=12)


def closure(pairs):
    closed = set(pairs)
    for middle in TASKS:
        closed |= {(a, d) for a, b in closed for c, d in closed if b == c == middle}
    return closed


@given(any_pairs)
def test_each_tangle_gives_one_real_loop(pairs):
    closed = closure(pairs)
    looping = [task for task in TASKS if (task, task) in closed]
    tangles = {frozenset(b for b in looping if {(a, b), (b, a)} <= closed) for a in looping}
    found = graph.loops(TASKS, pairs)
    assert len(found) == len(tangles)
    assert all(set(pairwise([*loop, loop[0]])) <= set(pairs) for loop in found)


@given(st.lists(st.permutations(TASKS), min_size=1, max_size=3))
def test_agreed_pairs_imply_exactly_what_all_orders_share(orders):
    shared = set.intersection(*(set(combinations(order, 2)) for order in orders))
    pairs = graph.agreed_pairs(orders)
    assert closure(pairs) == shared
    assert all(closure(set(pairs) - {pair}) != shared for pair in pairs)
    assert set(graph.without_implied(TASKS, sorted(shared))) == set(pairs)


def test_a_very_long_chain_needs_no_recursion():
    tasks = list(range(20_000))
    assert graph.loops(tasks, [*pairwise(tasks), (tasks[-1], 0)]) == [tasks]
