import re

import pytest

from analyses import engine
from analyses.plan.schema import Trial
from docs.reference.generate import FOLDER, Reference


@pytest.fixture(scope="module")
def pages():
    return Reference().pages()


def test_the_committed_pages_are_current(pages):
    committed = {path.name: path.read_text(encoding="utf-8") for path in FOLDER.glob("*.md")}
    assert committed == pages, "Run: python -m docs.reference.generate"


def test_every_key_in_the_json_schema_is_there_with_its_description(pages):
    schema = engine.plan_schema()
    described = {
        (key, " ".join(entry["description"].split()))
        for part in [schema, *schema["definitions"].values()]
        for key, entry in part.get("properties", {}).items()
        if key != "<<"
    }
    rows = re.findall(r"^\| `(\w+)` \|.*\| (.+) \|$", "".join(pages.values()), re.MULTILINE)
    assert set(rows) == described


def test_a_key_with_no_description_is_refused(monkeypatch):
    reference = Reference()
    monkeypatch.setattr(Trial.model_fields["title"], "description", None)
    with pytest.raises(LookupError, match=r"Trial\.title"):
        reference.pages()
