"""Loads the plugins, each by itself, and holds what they register."""

import os
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from functools import cache, partial
from importlib.metadata import entry_points
from os import PathLike
from pathlib import Path
from typing import Any

from cadmech.errors import CadmechError, InputError, PluginError, listed, suggest
from cadmech.host import blame, builtin
from cadmech.host.hooks import PROJECT, Check, Exporter, MechanismType
from cadmech.host.plugin import Plugin
from cadmech.host.single_file import import_file, require_source
from cadmech.spec.spelling import Speller, meant

SWITCH = "CADMECH_NO_PLUGINS"
ALL_OUTSIDE = ("1", "all", "true", "yes")


class Registry:
    """A plugin that fails to load is left out whole. The first to take a name keeps it.

    `files` are the single files that were loaded. `faults` tells of the checks that have raised since.
    """

    def __init__(self, plugins: Mapping[str, Callable[[], object]]) -> None:
        """`plugins` gives the function that loads each."""
        self.mechanisms: dict[str, MechanismType] = {}
        self.exporters: dict[str, Exporter] = {}
        self.checks: dict[str, Check] = {}
        self.plugins: list[Plugin] = []
        self.files: tuple[Path, ...] = ()
        self.faults: list[str] = []
        host = Plugin(PROJECT, builtin.__name__, "bundled")
        self.plugins.append(host)
        for item in host.offers(lambda: builtin):
            self._keep(host, item)
        for name, load in plugins.items():
            self.add(Plugin(name), load)

    @property
    def problems(self) -> list[str]:
        return [line for plugin in self.plugins for line in problems_of(plugin)]

    def add(self, plugin: Plugin, load: Callable[[], object]) -> None:
        self.plugins.append(plugin)
        try:
            offers = plugin.offers(load)
        except (Exception, SystemExit) as error:
            plugin.status, plugin.problems = "failed", [blame.reason(plugin, error)]
            return
        for item in offers:
            if isinstance(item, MechanismType):
                self._keep(plugin, blame.guarded_mechanism(plugin, item))
            elif isinstance(item, Exporter):
                self._keep(plugin, blame.guarded_exporter(plugin, item))
            else:
                self._keep(plugin, blame.guarded_check(plugin, item, self.faults))

    def _keep(self, plugin: Plugin, item: Any) -> None:
        if isinstance(item, Exporter):
            table, key = "exporters", item.suffix.lower()
        else:
            table, key = "checks" if isinstance(item, Check) else "mechanisms", item.name
        if owner := next((other for other in self.plugins if key in getattr(other, table)), None):
            plugin.status = "partial"
            plugin.problems.append(f"offers '{key}', which is taken by '{owner.name}'; that is left out")
        else:
            getattr(self, table)[key] = item
            getattr(plugin, table).append(key)

    def mechanism(self, name: str) -> MechanismType:
        if (name := meant(name, self.mechanisms)) not in self.mechanisms:
            problem = f"mechanism = '{name}' is not known; {suggest(name, sorted(self.mechanisms))}"
            raise self.unknown(name, self.mechanisms, problem)
        return self.mechanisms[name]

    def speller(self) -> Speller:
        return Speller({name: kind.parameters for name, kind in self.mechanisms.items()})

    def exporter(self, suffix: str, options: Iterable[str] = (), must_move: bool = False) -> Exporter:
        known = {key: one for key, one in sorted(self.exporters.items()) if one.moves or not must_move}
        if suffix.lower() not in known:
            verb = "animate" if must_move else "write"
            problem = f"cannot {verb} '{suffix}' files; end the name in {', '.join(known)}"
            raise self.unknown(suffix.lower(), self.exporters, problem)
        exporter = known[suffix.lower()]
        for option in (option for option in options if option not in exporter.options):
            takers = [key for key, one in known.items() if option in one.options]
            advice = f"it is for {listed(takers)}" if takers else suggest(option, exporter.options)
            raise InputError(f"{option} is no option of {exporter.suffix} files; {advice}")
        return exporter

    def unknown(self, name: str, known: Iterable[str], problem: str) -> CadmechError:
        """The error for a name that nothing offers: a failed plugin's fault, unless it looks like a slip."""
        failed = [plugin for plugin in self.plugins if plugin.status == "failed"]
        namesakes = [plugin for plugin in failed if plugin.name.removesuffix(".py").replace("_", "-") == name]
        if suspects := namesakes or ([] if get_close_matches(name, list(known), cutoff=0.85) else failed):
            lines = [line for plugin in suspects for line in problems_of(plugin)]
            return PluginError("\n".join([problem, *lines]))
        if off := [plugin.name for plugin in self.plugins if plugin.status == "off"]:
            problem += f"\n{SWITCH} turns off {listed(off)}"
        return InputError(problem)

    def culprit(self, error: BaseException) -> Plugin | None:
        """The plugin whose code led to `error`."""
        return next((one for one in reversed(self.plugins[1:]) if blame.own_line(one, error)), None)


def problems_of(plugin: Plugin) -> list[str]:
    lead = "is left out: " if plugin.status == "failed" else ""
    return [f"the plugin '{plugin.name}' {lead}{problem}" for problem in plugin.problems]


@cache
def installed() -> Registry:
    """The bundled plugins come first, so that no other can displace them; then the rest by module."""
    registry, off = Registry({}), os.environ.get(SWITCH, "").replace(",", " ").split()
    versions: dict[Any, tuple[str, str]] = {None: ("", "")}
    found = []
    for point in entry_points(group=PROJECT):
        if point.dist and point.dist not in versions:  # Each look at the metadata parses it anew.
            metadata = point.dist.metadata
            versions[point.dist] = metadata["Name"], metadata["Version"]
        package, version = versions[point.dist]
        origin: Any = "bundled" if package == PROJECT else "installed"
        found.append((Plugin(point.name, point.value, origin, version), point.load))
    for plugin, load in sorted(found, key=lambda pair: (pair[0].origin != "bundled", pair[0].source)):
        if any(
            plugin.is_called(word) or (word in ALL_OUTSIDE and plugin.origin != "bundled") for word in off
        ):
            plugin.status = "off"
            registry.plugins.append(plugin)
        else:
            registry.add(plugin, load)
    return registry


def load_plugin(path: str | PathLike[str]) -> None:
    """Adds a plugin that is one .py file, unless it is loaded already. Raises `PluginError` if it fails."""
    require_source(Path(path))
    registry, file = installed(), Path(path).resolve()
    if file in registry.files:
        return
    registry.plugins = [failed for failed in registry.plugins if failed.source != str(file)]
    plugin = Plugin(file.parent.name if file.stem == "__init__" else file.name, str(file), "file", home=file)
    registry.add(plugin, partial(import_file, file))
    if plugin.status == "failed":
        raise PluginError("\n".join(problems_of(plugin)))
    registry.files += (file,)
