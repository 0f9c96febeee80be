"""Loads the plugins, each by itself, and holds what they register."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from importlib.metadata import entry_points
from os import PathLike
from pathlib import Path
from typing import Any

import pluggy

from cadmech.errors import InputError, PluginError, listed, suggest
from cadmech.host import builtin, hooks
from cadmech.host.hooks import PROJECT, Check, Exporter, MechanismType
from cadmech.host.single_file import import_file, require_source


class Registry:
    """A plugin that fails is left out whole and named in `problems`. The first to take a name keeps it."""

    def __init__(self, plugins: Mapping[str, Callable[[], object]]) -> None:
        """`plugins` gives the function that loads each."""
        self.mechanisms: dict[str, MechanismType] = {}
        self.exporters: dict[str, Exporter] = {}
        self.checks: dict[str, Check] = {}
        self.problems: list[str] = []
        self.files: tuple[Path, ...] = ()
        self._add(PROJECT, builtin)
        for name, load in plugins.items():
            try:
                self._add(name, load())
            except Exception as error:
                self.problems.append(f"the plugin '{name}' is left out: {type(error).__name__}: {error}")

    def _add(self, name: str, plugin: object) -> None:
        manager = pluggy.PluginManager(PROJECT)
        manager.add_hookspecs(hooks)
        manager.register(plugin, name)
        manager.check_pending()
        hook = manager.hook
        offers: list[tuple[dict[str, Any], str, Any]] = [
            *(
                (self.mechanisms, item.name, item)
                for item in _items(hook.cadmech_mechanisms(), MechanismType)
            ),
            *(
                (self.exporters, item.suffix.lower(), item)
                for item in _items(hook.cadmech_exporters(), Exporter)
            ),
            *((self.checks, item.name, item) for item in _items(hook.cadmech_checks(), Check)),
        ]
        for table, key, item in offers:
            if table.setdefault(key, item) is not item:
                self.problems.append(f"the plugin '{name}' offers '{key}', which is taken; that is left out")

    def mechanism(self, name: str) -> MechanismType:
        if name not in self.mechanisms:
            problem = f"mechanism = '{name}' is not known; {suggest(name, sorted(self.mechanisms))}"
            raise InputError("\n".join([problem, *self.problems]))
        return self.mechanisms[name]

    def exporter(self, suffix: str, options: Iterable[str] = (), must_move: bool = False) -> Exporter:
        known = {key: one for key, one in sorted(self.exporters.items()) if one.moves or not must_move}
        if suffix.lower() not in known:
            verb = "animate" if must_move else "write"
            raise InputError(f"cannot {verb} '{suffix}' files; end the name in {', '.join(known)}")
        exporter = known[suffix.lower()]
        for option in (option for option in options if option not in exporter.options):
            takers = [key for key, one in known.items() if option in one.options]
            advice = f"it is for {listed(takers)}" if takers else suggest(option, exporter.options)
            raise InputError(f"{option} is no option of {exporter.suffix} files; {advice}")
        return exporter


def _items(results: Iterable[Iterable[Any]], kind: type) -> list[Any]:
    items = [item for result in results for item in result]
    for item in items:
        if not isinstance(item, kind):
            raise PluginError(f"a hook gave {item!r} in place of a {kind.__name__}")
    return items


@cache
def installed() -> Registry:
    """The bundled plugins come first, so that no other can displace them; then the rest by name."""
    points = sorted(entry_points(group=PROJECT), key=lambda point: point.value)
    points.sort(key=lambda point: point.dist is None or point.dist.name != PROJECT)
    return Registry({f"{point.name} ({point.value})": point.load for point in points})


def load_plugin(path: str | PathLike[str]) -> None:
    """Adds a plugin that is one .py file. A file that is already loaded is left as it is."""
    require_source(Path(path))
    registry, file = installed(), Path(path).resolve()
    if file not in registry.files:
        registry._add(file.name, import_file(file))
        registry.files += (file,)
