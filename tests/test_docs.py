import re

import pytest

import cadmech
from tests.catalog import ROOT, design_from

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, names)
    if "paddle" in names:
        assert design_from(names["Paddle"], names["paddle"]).check().ok
    for spec in re.findall(r"```toml\n(mechanism.*?)```", text, re.DOTALL):
        (tmp_path / "spec.toml").write_text(spec, encoding="utf-8")
        assert cadmech.load("spec.toml").check().ok


def test_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
