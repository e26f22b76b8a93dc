"""The layers of pyproject.toml hold, and the kinds of load are known in few places."""

import re
from pathlib import Path

from importlinter.cli import lint_imports

ROOT = Path(__file__).parent.parent


def test_imports_run_downward():
    assert lint_imports(config_filename=str(ROOT / "pyproject.toml"), no_cache=True) == 0


def test_only_one_analysis_file_knows_the_kinds_of_load():
    package = ROOT / "beamstab"
    knowing = {
        path.relative_to(package).as_posix()
        for path in package.rglob("*.py")
        if re.search(r"model\.loads import|model import .*\bloads\b", path.read_text(encoding="utf-8"))
    }
    displays = {
        name
        for name in knowing
        if name.startswith(("output/", "model/", "sweeps/", "app/drawing", "__init__"))
    }
    assert knowing - displays == {"beam/load_case.py", "calculix/loads.py"}
