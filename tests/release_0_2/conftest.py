import shutil
import tarfile
from pathlib import Path

import pytest


@pytest.fixture
def stored(root, tmp_path, monkeypatch):
    """Works beside the folders that 0.2 wrote. To keep them small, they lack figures and pages."""
    with tarfile.open(Path(__file__).with_name("folders.tar.xz")) as archive:
        for member in archive:
            (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    shutil.copy(root / "data/measured/lisbon_annual_maximum.csv", tmp_path / "lisbon.csv")
    shutil.copy(root / "data/measured/ireland_daily_mean.csv", tmp_path / "ireland.csv")
    monkeypatch.chdir(tmp_path)
