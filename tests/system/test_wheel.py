"""The wheel must carry all that the product needs, for it is used far from any checkout."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.system.processes import ADDRESS, environment, fetch

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def installed(tmp_path):
    """The `trialstats` command of a new environment, which borrows our dependencies so as to need no network."""
    home = tmp_path / "environment"
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python = Path(paths["scripts"], "python.exe" if os.name == "nt" else "python")
    venv.create(home, symlinks=os.name != "nt")
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT], check=True)
    [wheel] = tmp_path.glob("*.whl")
    install = ["pip", "install", "--python", python, "--offline", "--no-cache", "--no-deps", wheel]
    subprocess.run([sys.executable, "-m", "uv", *install], check=True)
    # A folder added in this way has its own .pth files ignored, and with them the link to the checkout.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    where = (
        "import analyses, monitoring, trialstats; print(*analyses.__path__, *monitoring.__path__, *trialstats.__path__)"
    )
    assert subprocess.check_output([python, "-I", "-c", where], text=True).count(paths["purelib"]) == 3
    return python.with_stem("trialstats")


def test_the_demo_and_run_work_from_a_wheel(installed, start, tmp_path):
    demo = start("demo", "--port", "0", program=[installed])
    home = demo.wait_for(ADDRESS)[0]
    page = fetch(home)
    assert "<h1>Sign in</h1>" in page
    assets = re.findall(r'href="/(static/[^"]+)"', page)
    assert assets
    assert all(fetch(home + asset) for asset in [*assets, "static/report/report.js", "static/plotly/plotly.min.js"])

    run = [installed, "run", "plan.yaml", ".", "--view", "unblinded", "--out", tmp_path / "report"]
    subprocess.run(run, cwd=tmp_path / "data" / "examples" / "dressing", env=environment(), check=True)
    for name in ("report.html", "results.csv"):
        assert "Negative pressure" in (tmp_path / "report" / name).read_text(encoding="utf-8")
