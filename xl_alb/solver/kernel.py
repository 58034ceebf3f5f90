"""How the hot loops are compiled.

Kernels work in arrays that their callers own. They allocate nothing, so they are built without
Numba's reference counting, which would cost more than the short functions themselves.
"""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Bits = NDArray[np.uint64]
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_VERSION = zlib.crc32(b"".join(path.read_bytes() for path in _SOURCES))


def kernel(function: Function) -> Function:
    """A compiled function that Python calls, cached on disk."""
    # Numba notices changes to a kernel's own file only, not to the steps that it calls.
    function.__qualname__ += f"_{_VERSION:08x}"
    return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))


def step(function: Function) -> Function:
    """A function that is compiled into the kernels that call it. Python can call it too."""
    return cast(Function, register_jitable(forceinline=False, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A step that is called too often to pay for the call."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def pasted(function: Function) -> Function:
    """A step that is inlined as source: it may return a view, and is not optimised twice."""
    return cast(Function, numba.njit(inline="always")(function))


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def up_to(count: int) -> Ints:
    """NumPy 1 on Windows would choose 32 bits, and kernels would be compiled again for them."""
    return np.arange(count, dtype=np.int64)


@inlined
def random_below(count: int) -> int:
    return int(np.random.random() * count)


@inlined
def copy_into(target: NDArray[Any], source: NDArray[Any]) -> None:
    for index in range(len(target)):
        target[index] = source[index]


@inlined
def clear(array: NDArray[Any]) -> None:
    for index in range(len(array)):
        array[index] = 0
