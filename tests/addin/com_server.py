"""xlwings' real UDF server and converters on any system, with pywin32 stood in for."""

import importlib
import sys
from contextlib import contextmanager
from unittest import mock

import xlwings
from xl_alb.udfs import functions

from tests.addin import fake_excel

OMITTED = -2147352572
PYWIN32 = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone
win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
win32com.server.util xlwings._win32patch"""


@contextmanager
def server():
    """Gives call(name, *arguments). A range of the double stands for a range of Excel."""
    stubs = {name: mock.MagicMock(__file__=name) for name in PYWIN32.split()}
    stubs["pywintypes"].TimeType = type("TimeType", (), {})
    stubs["win32com"].server.util.unwrap.side_effect = ValueError
    before, attributes = set(sys.modules), dict(vars(xlwings))
    sys.modules.update(stubs)
    try:
        loaders = dict.fromkeys(("oledll", "windll", "PyDLL"), mock.Mock())
        with mock.patch.multiple("ctypes", create=True, **loaders):
            windows = importlib.import_module("xlwings._xlwindows")
        com_server = importlib.import_module("xlwings.com_server")
        udfs = sys.modules["xlwings.udfs"]
        engine = xlwings.Engine(impl=windows.engine)
        windows.is_range_instance = lambda value: isinstance(value, fake_excel.Range)
        windows.Range = lambda xl: xl
        udfs.Range = lambda impl: impl
        xlwings.func, xlwings.arg, xlwings.engines = udfs.xlfunc, udfs.xlarg, {"excel": engine}
        importlib.reload(functions)

        def call(name, *arguments):
            missing = len(getattr(functions, name).__xlfunc__["args"]) - len(arguments)
            sent = (*arguments, *[OMITTED] * missing)
            return com_server.XLPython().CallUDF(functions.__name__, name, sent)

        with mock.patch.object(fake_excel.App, "engine", engine, create=True):
            yield call
    finally:
        for name in set(sys.modules) - before:
            if name in stubs or name.startswith("xlwings."):
                del sys.modules[name]
        vars(xlwings).update(attributes)
        importlib.reload(functions)
