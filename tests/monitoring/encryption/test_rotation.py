import pytest
from django.core.files.base import ContentFile

from monitoring import storage
from monitoring.datasets import key_check
from monitoring.datasets.models import KeyCheck
from monitoring.encryption import EncryptionError, key_file, rotation
from monitoring.encryption.errors import WrongKeyError
from monitoring.locks import holding


def test_the_old_key_opens_nothing_afterwards(ran):
    run, old = ran(released=True), key_file.keys()
    results, token = run.results(), KeyCheck.objects.get().token
    assert rotation.rotate().files == len(storage.stored())
    assert (run.results(), KeyCheck.objects.get().token) == (results, token)
    assert old[0].secret.hex() not in key_file.path().read_text()
    key_file.replace(old)
    for key in storage.stored():
        with pytest.raises(WrongKeyError):
            storage.read(key)
    with pytest.raises(WrongKeyError):
        KeyCheck.objects.get()


def test_an_interrupted_rotation_loses_nothing_and_is_carried_on(monkeypatch):
    for name in "ab":
        storage.write(f"x/{name}", name)
    encrypt_again = storage.encrypt_again

    def stop_at_b(key, ring):
        if key == "x/b":
            raise KeyboardInterrupt
        return encrypt_again(key, ring)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(storage, "encrypt_again", stop_at_b)
        rotation.rotate()
    assert [storage.read(key) for key in storage.stored()] == ["a", "b"]
    rotated = rotation.rotate()
    assert (rotated.resumed, rotated.files, key_file.keys()) == (True, 1, [rotated.key])
    assert [storage.read(key) for key in storage.stored()] == ["a", "b"]


def test_a_write_that_outlasts_a_whole_rotation_is_kept():
    class Slow(ContentFile):
        def chunks(self):
            yield b"before, "
            rotation.rotate()
            yield b"after"

    storage.write("x/0", Slow(b""))
    assert storage.read("x/0") == "before, after"


def test_one_rotation_at_a_time(own_key):
    with holding(own_key.with_name("key.lock")), pytest.raises(EncryptionError, match="under way"):
        rotation.rotate()


def test_a_database_and_a_folder_that_do_not_match_are_noticed():
    with pytest.raises(EncryptionError, match="not those of one server"):
        key_check.confirm()
    key_check.prepare()
    key_check.confirm()
