from contextlib import closing, suppress
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from monitoring.backup import BackupError
from monitoring.backup.container import Reader, Writer
from monitoring.encryption import key_file


@pytest.fixture
def backup():
    with closing(Writer(file := BytesIO(), key_file.current())) as writer:
        writer.add_encrypting("tables/one", [b"rows"])
        writer.add("files/two", [b"stored"])
        writer.finish([("access", "0001_initial")])
    return file.getvalue()


def read(content):
    reader = Reader(Path("backup.zip"), BytesIO(content))
    return reader.label, reader.migrations, b"".join([*reader.decrypted("tables/one"), *reader.encrypted("files/two")])


def test_any_wrong_byte_is_refused_or_harmless_and_any_cut_is_refused(backup):
    whole = read(backup)
    assert whole[2] == b"rowsstored"
    for place in range(len(backup)):
        for bits in (0x01, 0x08, 0xFF):
            with suppress(BackupError):
                assert read(backup[:place] + bytes([backup[place] ^ bits]) + backup[place + 1 :]) == whole
        with pytest.raises(BackupError, match="cut short"):
            read(backup[:place])


@pytest.mark.parametrize(
    ("name", "edit"),
    [
        ("files/two", lambda _: b"edited"),
        ("files/two", lambda _: None),
        ("backup.json", lambda label: label.replace(b'"taken_at": "2', b'"taken_at": "3')),
    ],
)
def test_a_sound_zip_with_a_member_changed_or_missing_is_refused(backup, name, edit):
    with ZipFile(BytesIO(backup)) as old, ZipFile(edited := BytesIO(), "w") as new:
        for member in old.namelist():
            if content := edit(old.read(member)) if member == name else old.read(member):
                new.writestr(member, content)
    with pytest.raises(BackupError, match="damaged"):
        read(edited.getvalue())
