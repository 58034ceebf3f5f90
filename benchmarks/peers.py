"""General solvers on the same cases, each with the usual model and two threads."""

import time
from collections import defaultdict
from collections.abc import Callable
from graphlib import TopologicalSorter
from typing import NamedTuple

import didppy
from cases import Case
from ortools.sat.python import cp_model
from trials import Trial

THREADS = 2


class Result(NamedTuple):
    plan: list[list[str]]
    proven: bool


def run(peer: Callable[[Case, float], Result], case: Case, seconds: float) -> Trial:
    """The time covers building the model and solving it."""
    started = time.perf_counter()
    result = peer(case, seconds)
    elapsed = time.perf_counter() - started
    return Trial(case.value_of(result.plan), result.proven, elapsed)


def cp_sat(case: Case, seconds: float) -> Result:
    """A Boolean per task and station, with the range of the objective cut by a greedy plan."""
    order, greedy = _order(case), _greedy(case)
    count = case.stations or len(greedy)
    model = cp_model.CpModel()
    at = {task: [model.new_bool_var("") for _ in range(count)] for task in order}
    station = {task: model.new_int_var(0, count - 1, "") for task in order}
    for task in order:
        model.add_exactly_one(at[task])
        model.add(station[task] == sum(k * chosen for k, chosen in enumerate(at[task])))
    for before, after in case.pairs:
        model.add(station[before] <= station[after])
    value = model.new_int_var(_simple_bound(case), case.value_of(greedy), "")
    for k in range(count):
        model.add(sum(case.times[t] * at[t][k] for t in order) <= (case.cycle_time or value))
    for task in order if case.cycle_time else ():
        model.add(station[task] < value)
    model.minimize(value)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = THREADS
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(greedy, False)
    used = case.stations or solver.value(value)
    plan = [[task for task in order if solver.value(station[task]) == k] for k in range(used)]
    return Result(plan, status == cp_model.OPTIMAL)


def didp(case: Case, seconds: float) -> Result:
    """Kuroiwa and Beck's SALBP-1 model under beam search; for SALBP-2, inside a bisection."""
    deadline = time.perf_counter() + seconds
    best = _greedy(case)
    if case.cycle_time:
        plan, decided = _fewer_stations(case, case.cycle_time, len(best), seconds, first=False)
        return Result(plan or best, decided)
    bound = low = _simple_bound(case)
    while bound < case.value_of(best) and (left := deadline - time.perf_counter()) > 0:
        # A hard trial gets half of the time, and the bisection goes on above it.
        last = low >= case.value_of(best) - 1
        trial = case.value_of(best) - 1 if last else (low + case.value_of(best) - 1) // 2
        plan, decided = _fewer_stations(case, trial, case.stations + 1, left / (2 - last), True)
        if plan:
            best = plan
        else:
            low, bound = trial + 1, trial + 1 if decided else bound
    return Result(best, bound >= case.value_of(best))


def _fewer_stations(
    case: Case, cycle_time: int, than: int, seconds: float, first: bool
) -> tuple[list[list[str]] | None, bool]:
    model = _didp_model(case, cycle_time)
    solver = didppy.CABS(model, primal_bound=than, time_limit=seconds, quiet=True, threads=THREADS)
    solution = solver.search_next()[0] if first else solver.search()
    plan: list[list[str]] = []
    for transition in solution.transitions:
        if transition.name == "open":
            plan.append([])
        else:
            plan[-1].append(transition.name.removeprefix("take "))
    return plan or None, solution.is_optimal or solution.is_infeasible


def _didp_model(case: Case, cycle_time: int) -> didppy.Model:
    number = {task: index for index, task in enumerate(case.times)}
    times = list(case.times.values())
    before = [[] for _ in times]
    for first, then in case.pairs:
        before[number[then]].append(number[first])
    model = didppy.Model()
    tasks = model.add_object_type(number=len(times))
    left = model.add_set_var(object_type=tasks, target=list(number.values()))
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    needs = model.add_set_table(before, object_type=tasks)
    model.add_base_case([left.is_empty()])
    cost = didppy.IntExpr.state_cost()
    none_fits = []
    for task, index in number.items():
        fits = [left.contains(index), idle >= times[index], left.isdisjoint(needs[index])]
        effects = [(left, left.remove(index)), (idle, idle - times[index])]
        model.add_transition(didppy.Transition(f"take {task}", cost, fits, effects))
        none_fits.append(~fits[0] | ~fits[1] | ~fits[2])
    opening = didppy.Transition("open", cost + 1, none_fits, [(idle, cycle_time)])
    model.add_transition(opening, forced=True)
    model.add_dual_bound((model.add_int_table(times)[left] - idle + cycle_time - 1) // cycle_time)
    for parts in (1, 2):
        shares = [divmod(t * (parts + 1), cycle_time) for t in times]
        weight = model.add_int_table([whole * (parts + (rest > 0)) for whole, rest in shares])
        full = parts * (parts + 1)
        usable_idle = (idle * (parts + 1) >= cycle_time).if_then_else(1, 0)
        model.add_dual_bound((weight[left] + full - 1) // full - usable_idle)
    return model


def _order(case: Case) -> list[str]:
    before = defaultdict(list, {task: [] for task in case.times})
    for first, then in case.pairs:
        before[then].append(first)
    return list(TopologicalSorter(before).static_order())


def _simple_bound(case: Case) -> int:
    share = -(-sum(case.times.values()) // (case.stations or case.cycle_time))
    return max(share, *case.times.values()) if case.stations else share


def _greedy(case: Case) -> list[list[str]]:
    """One working order cut into stations, which gives each peer a first plan."""
    order, cycle_time = _order(case), case.cycle_time or _simple_bound(case)
    while True:
        plan, load = [[]], 0
        for task in order:
            load += case.times[task]
            if load > cycle_time:
                plan.append([])
                load = case.times[task]
            plan[-1].append(task)
        if len(plan) <= (case.stations or len(plan)):
            return plan
        cycle_time += 1 + cycle_time // 100
