import re

import pytest

import cadmech
from tests.catalog import ROOT, own_registry

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    monkeypatch.chdir(tmp_path)
    names = {}
    with own_registry():
        for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
            if file := re.match(r"# (\w+\.py)\n", code):
                (tmp_path / file[1]).write_text(code, encoding="utf-8")
            else:
                exec(code, names)
    for spec in re.findall(r"```toml\n(mechanism.*?)```", text, re.DOTALL):
        (tmp_path / "spec.toml").write_text(spec, encoding="utf-8")
        assert cadmech.load("spec.toml").check().ok


def test_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
