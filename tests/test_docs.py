import re
import shutil

import pytest

import cadmech
from tests.catalog import ROOT, own_registry
from tests.examples import Reader, blocks_of

DOCS = ROOT / "docs"
TEXTS = {page: page.read_text(encoding="utf-8") for page in [*ROOT.glob("*.md"), *DOCS.rglob("*.md")]}
PAGES = sorted(TEXTS)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose_of(page):
    return re.sub(r"```.*?```", "", TEXTS[page], flags=re.DOTALL)


@pytest.fixture
def reader(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    with own_registry():
        yield Reader(monkeypatch, capfd)


def draw_the_readers_own_solids():
    import cadquery as cq

    cq.Workplane().box(300, 200, 4).translate((60, 0, -40)).export("housing.step")
    cq.Workplane().box(120, 6, 2).translate((60, 0, 30)).export("wiper_blade.step")
    link = cadmech.make("four-bar").assembly(at=0).objects["coupler_link"]
    coupler = next(part for part in link.children if part.name == "coupler")
    coupler.obj.moved(link.loc * coupler.loc).exportStep("my_coupler.step")


@pytest.mark.parametrize("page", [page for page in PAGES if blocks_of(TEXTS[page])], ids=name_of)
def test_examples_run(page, reader):
    shutil.copytree(ROOT / "assemblies", "assemblies")
    if page.name == "obstacles.md":
        draw_the_readers_own_solids()
    reader.follow(TEXTS[page])


@pytest.mark.parametrize(
    ("example", "complaint"),
    [
        ("```sh\ncadmech show five-bar\n```", "status 2"),
        ("```sh\ncadmech list  # Exit status 1.\n```", "status 0"),
        ("```sh\npip install . && ls\n```", "neither"),
        ("```sh\ncadmech show geneva\n```\n\n```text\nno such words\n```", "not printed"),
        ("```toml\n[layout]\nlayers = { crank = 2, coupler = 1, rocker = 2 }\n```", "overlap"),
        ("```toml\n# unused.toml\n```", "nothing uses"),
        ("```\nanything\n```", "cannot be run"),
    ],
)
def test_a_wrong_example_is_caught(example, complaint, reader):
    with pytest.raises(AssertionError, match=complaint):
        reader.follow(example)


def test_links_lead_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]

    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose_of(page)):
            target = (page.parent / path).resolve() if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{name_of(page)}: {path}#{anchor}")
    assert not broken, "\n".join(broken)


def test_readme_lists_every_page_but_those_of_the_gallery():
    assert [
        page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in TEXTS[ROOT / "README.md"]
    ] == []
