import re
import sys
from types import SimpleNamespace

import pytest

import cadmech
import cadmech_four_bar
from cadmech import kit, testing
from cadmech.host import hooks
from cadmech.host.registry import Registry
from tests.catalog import ROOT


class Undecided(kit.Parameters):
    size: kit.Length


def plugin(**results):
    """A loader for a plugin whose hooks give `results`."""

    def hook(result):
        return kit.hookimpl(lambda: result)

    return lambda: SimpleNamespace(**{name: hook(result) for name, result in results.items()})


def with_four_bar(**plugins):
    return Registry({"bars": lambda: cadmech_four_bar, **plugins})


def test_a_plugin_adds_an_exporter_and_a_check(tmp_path):
    exporter = kit.Exporter(".txt", lambda design, path, at: path.write_text(f"{design.name} {at:g}"))
    check = kit.Check("count", lambda design: [kit.Finding("error", "count", f"{len(design.parts)} parts")])
    registry = with_four_bar(extra=plugin(cadmech_exporters=[exporter], cadmech_checks=[check]))
    design = cadmech.Design({"mechanism": "four-bar"}, _registry=registry)
    assert design.export(tmp_path / "a.TXT", at=5).read_text() == "four-bar 5"
    assert not design.check().ok
    assert design.check().findings[0].message == "18 parts"


@pytest.mark.parametrize(
    ("load", "problem"),
    [
        (lambda: __import__("no_such_module"), "ModuleNotFoundError"),
        (plugin(cadmech_mechanism=[]), "unknown hook 'cadmech_mechanism'"),
        (lambda: sys.exit(4), "SystemExit: 4"),
        (lambda: SimpleNamespace(), "it has no hook"),
        (lambda: SimpleNamespace(cadmech_checks=lambda: []), "put @kit.hookimpl above it"),
        (plugin(cadmech_checks=kit.Check("a", print)), "a Check in place of a list"),
        (plugin(cadmech_exporters=[kit.Exporter("txt", print)]), "must be a dot and one word"),
        (plugin(cadmech_exporters=[kit.Exporter(".STEP", print)]), "'.step', which is taken by 'cadmech'"),
        (plugin(cadmech_mechanisms=[kit.MechanismType("a", None, "", kit.Parameters, print)]), "be text"),
        (plugin(cadmech_mechanisms=[kit.MechanismType("a", "", "", dict, print)]), "kit.Parameters"),
        (plugin(cadmech_mechanisms=[kit.MechanismType("a", "", "", Undecided, print)]), "needs a default"),
        (plugin(cadmech_checks=["check"]), "'check' in place of a Check"),
        (plugin(cadmech_mechanisms=cadmech_four_bar.cadmech_mechanisms()[:1]), "'four-bar', which is taken"),
    ],
)
def test_a_faulty_plugin_is_named_and_the_rest_work(load, problem):
    registry = with_four_bar(faulty=load)
    (message,) = registry.problems
    assert "'faulty'" in message
    assert problem in message
    assert cadmech.Design({"mechanism": "four-bar"}, _registry=registry).summary["mobility"] == 1


def test_every_hook_and_kit_name_is_documented():
    page = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("plugins.md", "kit.md"))
    names = [*(name for name in vars(hooks) if name.startswith("cadmech_")), *kit.__all__]
    names += [test.__name__ for test in testing.TESTS + testing.FURTHER_TESTS]
    assert [name for name in names if not re.search(rf"`{name}\b", page)] == []
