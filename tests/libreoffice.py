"""LibreOffice as a second opinion on the workbooks that we write."""

import shutil
import subprocess

import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


def convert(paths, extension, folder):
    """Recalculate the files and save them in `folder` under another format."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", folder]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=180)
    return [folder / f"{path.stem}.{extension}" for path in paths]
