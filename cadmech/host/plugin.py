"""One plugin: where it comes from, what it offers, and what went wrong with it."""

import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import pluggy

from cadmech.errors import PluginError
from cadmech.host import hooks
from cadmech.host.hooks import PROJECT, Check, Exporter, MechanismType
from cadmech.spec.parameters import Parameters

_KINDS = {"cadmech_mechanisms": MechanismType, "cadmech_exporters": Exporter, "cadmech_checks": Check}


@dataclass
class Plugin:
    """`source` is its module's name, or its file. `home` is the file or folder that holds its code."""

    name: str
    source: str = ""
    origin: Literal["bundled", "installed", "file"] = "installed"
    version: str | None = None
    status: Literal["ok", "partial", "failed", "off"] = "ok"
    mechanisms: list[str] = field(default_factory=list)
    exporters: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    home: Path | None = None

    def is_called(self, name: str) -> bool:
        return name in (self.name, self.source)

    def offers(self, load: Callable[[], object]) -> list[Any]:
        """Loads it and calls its hooks."""
        with redirect_stdout(sys.stderr):  # What it prints must not spoil --json.
            module = load()
            if file := getattr(module, "__file__", None):
                self.home = Path(file).parent if Path(file).name == "__init__.py" else Path(file)
            manager = pluggy.PluginManager(PROJECT)
            manager.add_hookspecs(hooks)
            manager.register(module, self.name)
            manager.check_pending()
            callers = {name: getattr(manager.hook, name) for name in _KINDS}
            for name, caller in callers.items():
                if hasattr(module, name) and not caller.get_hookimpls():
                    raise PluginError(f"{name} is not marked; put @kit.hookimpl above it")
            if not any(caller.get_hookimpls() for caller in callers.values()):
                raise PluginError(f"it has no hook; give it one of {', '.join(_KINDS)}")
            return [item for name, caller in callers.items() for item in _items(name, caller())]


def _items(hook: str, results: list[Any]) -> Iterable[Any]:
    kind = _KINDS[hook]
    for result in results:
        if not isinstance(result, Iterable):
            raise PluginError(f"{hook} gave a {type(result).__name__} in place of a list")
        for item in result:
            if not isinstance(item, kind):
                raise PluginError(f"{hook} gave {item!r} in place of a {kind.__name__}")
            _require_usable(item)
            yield item


def _require_usable(item: Any) -> None:
    """What would otherwise break `list` or `show` for every plugin, or never be reached."""
    for key in ("name", "family", "summary", "suffix"):
        if not isinstance(value := getattr(item, key, ""), str):
            raise PluginError(f"{key} = {value!r} of a {type(item).__name__} must be text")
    if isinstance(item, Exporter) and (not item.suffix or Path(f"a{item.suffix}").suffix != item.suffix):
        raise PluginError(f"suffix = '{item.suffix}' must be a dot and one word, such as '.txt'")
    if isinstance(item, MechanismType):
        if not (isinstance(item.parameters, type) and issubclass(item.parameters, Parameters)):
            raise PluginError(f"the parameters of {item.name} must be a subclass of kit.Parameters")
        for name, declared in item.parameters.model_fields.items():
            if declared.is_required():
                raise PluginError(f"the parameter {name} of {item.name} needs a default")
