"""The line to balance."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import pairwise
from typing import Any, NoReturn

from xl_alb.model import graph
from xl_alb.model.ids import Pair, TaskId, as_id, id_text
from xl_alb.model.numbers import is_number, is_whole, tidy, total
from xl_alb.model.origin import Origin
from xl_alb.model.settings import MOST_STATIONS, Settings
from xl_alb.problems import InputError, problem

MOST_TASKS = 20_000
SECONDS_PER_UNIT = {"ms": 0.001, "tmu": 0.036, "s": 1.0, "min": 60.0, "h": 3600.0}
STATION_FIELDS = ("current_station", "fixed_station", "earliest_station", "latest_station")


@dataclass(frozen=True, repr=False)
class Line:
    """Tasks, their times and the pairs (before, after) that order them.

    Stations count from 1. `together` and `apart` map a label to its tasks. With `product_times`
    (product → task → time) and `product_shares`, `times` is their weighted mean. With `orders`,
    `precedence` gains the pairs on which all those orders agree. pandas Series and DataFrames
    serve wherever a mapping or a list of pairs does.
    """

    times: Mapping[TaskId, float] = field(default_factory=dict)
    precedence: Sequence[Pair] = ()
    _: KW_ONLY
    unit: str | None = None
    names: Mapping[TaskId, str] = field(default_factory=dict)
    work_types: Mapping[TaskId, str] = field(default_factory=dict)
    current_station: Mapping[TaskId, int] = field(default_factory=dict)
    fixed_station: Mapping[TaskId, int] = field(default_factory=dict)
    earliest_station: Mapping[TaskId, int] = field(default_factory=dict)
    latest_station: Mapping[TaskId, int] = field(default_factory=dict)
    together: Mapping[str, Sequence[TaskId]] = field(default_factory=dict)
    apart: Mapping[str, Sequence[TaskId]] = field(default_factory=dict)
    product_times: Mapping[str, Mapping[TaskId, float]] = field(default_factory=dict)
    product_shares: Mapping[str, float] = field(default_factory=dict)
    orders: Sequence[Sequence[TaskId]] = ()
    _settings: Settings = field(default_factory=Settings, compare=False)
    _origin: Origin = field(default_factory=Origin, compare=False)

    def __post_init__(self) -> None:
        if self.unit is not None and self.unit not in SECONDS_PER_UNIT:
            _fail("model.bad_unit", unit=self.unit, units=list(SECONDS_PER_UNIT))
        self._store_times()
        tasks = _Tasks(self.times)
        for name in ("names", "work_types"):
            self._store(name, {tasks[k]: str(v) for k, v in getattr(self, name).items()})
        for name in STATION_FIELDS:
            self._store(name, {tasks[k]: _station(k, v) for k, v in getattr(self, name).items()})
        for name in ("together", "apart"):
            self._store(name, _groups(getattr(self, name), tasks))
        self._store_precedence(tasks)

    def __repr__(self) -> str:
        return f"<Line: {len(self.times)} tasks, {len(self.precedence)} precedence pairs>"

    @property
    def total_time(self) -> float:
        return total(self.times.values())

    def _store(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _store_times(self) -> None:
        times = _times(self.times)
        products = {str(name): _times(own) for name, own in self.product_times.items()}
        shares = _shares(self.product_shares, list(products))
        if products:
            tasks = _Tasks([*times, *(task for own in products.values() for task in own)])
            products = {n: {tasks[k]: v for k, v in own.items()} for n, own in products.items()}
            products = {n: {t: own.get(t, 0.0) for t in tasks.all} for n, own in products.items()}
            mean = {t: total(shares[n] * products[n][t] for n in products) for t in tasks.all}
            if any(abs(time - mean[task]) > 1e-9 * time for task, time in times.items()):
                _fail("model.times_and_products")
            times = mean
        if not times:
            _fail("model.no_tasks")
        if len(times) > MOST_TASKS:
            _fail("model.too_many_tasks", count=len(times), most=MOST_TASKS)
        self._store("times", times)
        self._store("product_times", products)
        self._store("product_shares", shares)

    def _store_precedence(self, tasks: "_Tasks") -> None:
        given: Any = self.precedence
        rows = given.itertuples(index=False) if hasattr(given, "itertuples") else given
        pairs = [_pair(row, tasks) for row in rows]
        for loop in graph.loops(tasks.all, pairs):
            _fail("model.loop", loop=" → ".join(map(str, [*loop, loop[0]])))
        orders = tuple(_order(n, order, tasks, pairs) for n, order in enumerate(self.orders, 1))
        agreed = graph.agreed_pairs(orders) if orders else []
        self._store("orders", orders)
        self._store("precedence", tuple(dict.fromkeys([*pairs, *agreed])))


class _Tasks:
    """Finds a task by any spelling of its id."""

    def __init__(self, ids: Iterable[TaskId]) -> None:
        self._by_text: dict[str, TaskId] = {}
        for task in ids:
            self._by_text.setdefault(str(task), task)
        self.all = list(self._by_text.values())

    def __getitem__(self, value: object) -> TaskId:
        name = value if type(value) is str else id_text(value)
        if name not in self._by_text:
            _fail("model.unknown_task", task=name)
        return self._by_text[name]


def _fail(key: str, **values: Any) -> NoReturn:
    raise InputError(problem(key, **values))


def _times(given: Any) -> dict[TaskId, float]:
    if not hasattr(given, "items"):
        _fail("model.times_not_a_mapping")
    times, seen = {}, set()
    for task, time in given.items():
        task = as_id(task)
        if str(task) in seen:
            _fail("model.repeated_task", task=task)
        if not is_number(time) or time < 0:
            _fail("model.bad_time", task=task, value=repr(time))
        seen.add(str(task))
        times[task] = float(time)
    return times


def _shares(given: Any, products: list[str]) -> dict[str, float]:
    shares = {str(name): share for name, share in given.items()}
    valid = all(is_number(share) and share >= 0 for share in shares.values())
    if set(shares) != set(products) or not valid or (products and not any(shares.values())):
        _fail("model.bad_shares", products=products or list(shares))
    return {name: tidy(float(shares[name] / sum(shares.values()))) for name in products}


def _station(task: object, value: Any) -> int:
    if not is_whole(value) or not 1 <= value <= MOST_STATIONS:
        _fail("model.bad_station", task=id_text(task), value=repr(value), most=MOST_STATIONS)
    return int(value)


def _groups(given: Any, tasks: _Tasks) -> dict[str, tuple[TaskId, ...]]:
    labelled = given.items() if hasattr(given, "items") else enumerate(given, 1)
    groups = {}
    for label, members in labelled:
        if isinstance(members, str) or not isinstance(members, Iterable):
            _fail("model.bad_group", label=label)
        groups[str(label)] = tuple(dict.fromkeys(tasks[task] for task in members))
    return groups


def _pair(row: Any, tasks: _Tasks) -> Pair:
    ordered = type(row) is tuple or (hasattr(row, "__getitem__") and not isinstance(row, str))
    if not ordered or len(row) != 2:
        _fail("model.bad_pair", value=repr(row))
    before, after = row
    return tasks[before], tasks[after]


def _order(number: int, given: Any, tasks: _Tasks, pairs: list[Pair]) -> tuple[TaskId, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        _fail("model.bad_order", number=number)
    order = tuple(tasks[task] for task in given)
    for task, following in pairwise(sorted(order, key=str)):
        if task == following:
            _fail("model.order_repeats", number=number, task=task)
    position = {task: index for index, task in enumerate(order)}
    if missing := [task for task in tasks.all if task not in position]:
        _fail("model.order_lacks", number=number, tasks=missing[:10])
    for before, after in pairs:
        if position[before] > position[after]:
            _fail("model.order_breaks_pair", number=number, before=before, after=after)
    return order
