import os
import struct
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

from analyses import limits
from analyses.extract.cells import Unreadable
from analyses.extract.files import Source, read
from analyses.extract.readers.isolation import isolated
from tests.analyses.extract.writing import WRITERS, random_table, workbook, written, zipped

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The cap on memory is tried on Linux.")

CAPPED = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20,) * 2)
from analyses.extract.files import Unreadable, read, sources
for folder in sorted(Path(sys.argv[1]).iterdir()):
    try:
        print(folder.name, "|", len(read(folder, sources(folder)[0], None).rows), "read")
    except Unreadable as fault:
        print(folder.name, "|", fault.reason)
"""


def declare_huge(path):
    """Two members then claim 3 GB each, as those of a bomb would."""
    content = bytearray(path.read_bytes())
    for at in (content.find(b"PK\1\2"), content.rfind(b"PK\1\2")):
        struct.pack_into("<I", content, at + 24, 3 * limits.GB)
    path.write_bytes(content)


def test_what_is_past_the_limits_is_refused_in_400_mb_of_memory(tmp_path):
    def at(name):
        (tmp_path / name).mkdir()
        return tmp_path / name / name

    with at("large.csv").open("wb") as file:
        file.truncate(limits.EXTRACT_BYTES + 1)
    declare_huge(zipped(at("bomb.zip"), {"a.csv": "a\n", "b.csv": "b\n"}))
    workbook(path := at("bomb.xlsx"), a=[["a"]])
    declare_huge(path)
    zipped(at("many.zip"), dict.fromkeys((f"{number}.csv" for number in range(limits.FILES + 1)), ""))
    book = workbook(path := at("sparse.xlsx"), a=[["a"], [1]])
    book["a"]["XFD1"] = book["a"]["XFD1048576"] = "b"
    book.save(path)
    pq.write_table(pa.table({"a": pa.nulls(limits.ROWS + 1, pa.int8())}), at("long.parquet"))
    repeated = pa.DictionaryArray.from_arrays(pa.repeat(pa.scalar(0), 100_000), ["x" * limits.MB])
    pq.write_table(pa.table({"a": repeated}), at("repeated.parquet"))
    pyreadstat.write_sav(pd.DataFrame({"a": [1]}), path := at("long.zsav"), compress=True)
    path.write_bytes((content := path.read_bytes())[:80] + struct.pack("<i", 10**9) + content[84:])
    pyreadstat.write_dta(pd.DataFrame({"a": [1]}), path := at("long.dta"), version=12)
    path.write_bytes((content := path.read_bytes())[:6] + struct.pack("<i", limits.ROWS + 1) + content[10:])
    at("wide.csv").write_text(",".join(f"c{number}" for number in range(limits.COLUMNS + 1)) + "\n")

    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True, env=environment)
    assert done.stderr == ""
    answers = dict(line.split(" | ") for line in done.stdout.splitlines())
    expected = {
        "large.csv": "larger than 2 GB",
        "bomb.zip": "larger than 4 GB",
        "bomb.xlsx": "larger than 4 GB",
        "many.zip": "10,000 files",
        "sparse.xlsx": "2 read",
        "long.parquet": "10,000,000 rows",
        "repeated.parquet": "100000 read",
        "long.zsav": "10,000,000 rows",
        "long.dta": "10,000,000 rows",
        "wide.csv": "20,000 columns",
    }
    assert {name: answers[name] for name, words in expected.items() if words not in answers[name]} == {}


@pytest.mark.parametrize("kind", [kind for kind in WRITERS if kind not in ("csv", "tsv")])
def test_each_reader_counts_rows(tmp_path, monkeypatch, kind):
    path = written(table := random_table(1), tmp_path, kind)
    monkeypatch.setattr(limits, "ROWS", len(table))
    assert len(read(tmp_path, Source(path.name), None).rows) == len(table)
    monkeypatch.setattr(limits, "ROWS", len(table) - 1)
    with pytest.raises(Unreadable, match="rows, which is the limit"):
        read(tmp_path, Source(path.name), None)


def test_a_zip_that_would_expand_all_at_once_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.csv", "a\n")
    with pytest.raises(Unreadable, match="Deflate"):
        read(tmp_path, Source("a.zip"), None)


def crash(path):
    os.abort()


def hoard(path):
    return len(bytearray(limits.READING_MEMORY))


@pytest.mark.parametrize("reader", [crash, hoard])
def test_a_reader_that_crashes_or_hoards_ends_only_its_own_process(tmp_path, reader):
    with pytest.raises(Unreadable, match="8 GB of memory"):
        isolated(reader, tmp_path)
    assert isolated(os.fspath, tmp_path) == str(tmp_path)


def linger(path):
    (path / "pid").write_text(str(os.getpid()))
    time.sleep(60)


def delegate(path):
    isolated(linger, path)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_a_process_that_is_out_of_time_takes_its_own_readers_with_it(tmp_path, monkeypatch):
    class WhenStarted(threading.Timer):
        def run(self):
            while not (self.finished.wait(0.05) or (tmp_path / "pid").exists()):
                pass
            time.sleep(0.1)
            self.function(*self.args)

    monkeypatch.setattr(threading, "Timer", WhenStarted)
    with pytest.raises(Unreadable, match="minutes"):
        isolated(delegate, tmp_path)
    pid, deadline = (tmp_path / "pid").read_text(), time.monotonic() + 20
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running(pid)
