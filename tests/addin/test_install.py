import io
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from xl_alb import udfs
from xl_alb.addin import drop, log, places
from xl_alb.addin.install import doctor, windows_checks
from xl_alb.addin.install.builder import build, read_target
from xl_alb.addin.install.target import Target
from xl_alb.cli import commands

EXCEL = {
    (r"HKEY_CLASSES_ROOT\Excel.Application\CLSID", ""): "{1}",
    (r"HKEY_CLASSES_ROOT\CLSID\{1}\LocalServer32", ""): r"C:\Office16\EXCEL.EXE /automation",
}


def run(*arguments):
    return CliRunner().invoke(commands, [str(argument) for argument in arguments])


def faults(findings):
    return [finding.message.key for finding in findings if not finding.passed]


def test_install_upgrade_and_uninstall_in_a_folder(tmp_path):
    folder = tmp_path / "加载项 folder"
    assert run("install", "--to", folder, "--lang", "zh").exit_code == 0
    (folder / "theirs.xlam").write_bytes(b"theirs")
    (folder / "xl-alb.xlam").write_bytes(build(replace(Target.current("zh"), version="0.0.1")))
    assert "其他版本" in run("doctor", "--folder", folder).output

    assert run("install", "--to", folder).exit_code == 0
    assert read_target(folder / "xl-alb.xlam") == Target.current("zh")
    assert run("doctor", "--folder", folder).exit_code == 0

    assert run("uninstall", "--folder", folder).exit_code == 0
    assert [path.name for path in folder.iterdir()] == ["theirs.xlam"]
    assert run("doctor", "--folder", folder).exit_code == 1


@pytest.mark.parametrize("command", [("install", "--to"), ("uninstall", "--folder")])
def test_a_file_that_is_not_ours_is_left_alone(tmp_path, command):
    (tmp_path / "xl-alb.xlam").write_bytes(b"theirs")
    result = run(*command, tmp_path, "--lang", "en")
    assert result.exit_code == 1 and "left alone" in result.output
    assert (tmp_path / "xl-alb.xlam").read_bytes() == b"theirs"


def test_without_excel_the_commands_ask_for_a_folder():
    result = run("install", "--lang", "en")
    assert result.exit_code == 2 and "--to FOLDER" in result.output


def test_on_macos_uninstall_takes_back_all_that_install_put(home, monkeypatch):
    monkeypatch.setattr(places, "system", lambda: "mac")
    assert run("install", "--lang", "en").exit_code == 0
    log.note("a click")
    theirs = places.mac_script().with_name("xlwings.applescript")
    theirs.write_text("theirs")
    assert read_target(places.startup_folder() / "xl-alb.xlam")
    assert "VbaHandler" in places.mac_script().read_text("utf-8")
    assert run("uninstall").exit_code == 0
    assert [path for path in home.rglob("*") if path.is_file()] == [theirs]


def test_the_doctor_finds_a_missing_python(tmp_path):
    gone = replace(Target.current("en"), interpreter=str(tmp_path / "python"))
    (tmp_path / "a.xlam").write_bytes(build(gone))
    assert faults(doctor.examine(tmp_path / "a.xlam")) == ["doctor.no_python"]


def test_the_doctor_finds_what_macos_lacks(tmp_path, monkeypatch):
    monkeypatch.setattr(places, "system", lambda: "mac")
    monkeypatch.setattr(doctor, "_run", lambda command: (False, "Not authorized (-1743)"))
    found = faults(doctor.examine(tmp_path / "a.xlam"))
    assert found == ["doctor.no_add_in", "doctor.no_script", "doctor.no_consent"]


@pytest.mark.parametrize(
    ("registry", "files", "fault"),
    [
        ({}, [], None),
        (dict.fromkeys(EXCEL, ""), [], "no_excel"),
        ({list(EXCEL)[1]: r"C:\Kingsoft\WPS Office\office6\wps.exe /et"}, [], "wps"),
        (
            {(windows_checks.OFFICE_ROOTS[0] + r"\Excel\Security", "RequireAddinSig"): "1"},
            [],
            "macro_policy",
        ),
        (
            {(windows_checks.DEFENDER_RULES[0], windows_checks.CHILD_PROCESS_RULE): "1"},
            [],
            "defender",
        ),
        ({}, ["a.xlam:Zone.Identifier"], "blocked"),
        ({}, ["gen_py/{}.{}/00020813-0000-0000-C000-000000000046x0x1x9/Range.py"], "stale_cache"),
    ],
)
def test_the_doctor_finds_what_windows_blocks(tmp_path, monkeypatch, registry, files, fault):
    values = EXCEL | registry
    monkeypatch.setattr(windows_checks, "registry_value", lambda k, n="": values.get((k, n), ""))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    for name in files:
        path = tmp_path / name.format(*sys.version_info)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    found = faults(windows_checks.examine(tmp_path / "a.xlam"))
    assert found == ([f"doctor.{fault}"] if fault else [])


def test_a_dropped_workbook_is_balanced_and_the_window_waits(tmp_path, monkeypatch, capsys):
    (tmp_path / "R&D 产线.csv").write_text("Task,Time,Current station\na,4,1\nb,3,2\n")
    monkeypatch.setattr(sys, "argv", ["drop", str(tmp_path / "R&D 产线.csv")])
    monkeypatch.setattr(sys, "stdin", io.StringIO("\n"))
    with pytest.raises(SystemExit, match="0"):
        drop.main()
    assert (tmp_path / "R&D 产线.balanced.xlsx").exists()
    assert not sys.stdin.read()


@pytest.mark.parametrize("name", ["install.cmd", "balance.cmd"])
def test_the_windows_scripts_have_the_line_ends_that_cmd_needs(name):
    script = Path(udfs.__file__).with_name(name).read_bytes()
    assert script.startswith(b"@echo off\r\n") and script.count(b"\n") == script.count(b"\r\n")
