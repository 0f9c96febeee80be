"""Puts a plugin's name on what goes wrong in its code, long after it was loaded."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from traceback import extract_tb
from typing import Any

from cadmech.errors import CadmechError, InputError, PluginError
from cadmech.host.hooks import Check, Exporter, MechanismType
from cadmech.host.plugin import Plugin
from cadmech.model.findings import Finding
from cadmech.model.mechanism import Mechanism


class PluginFault(PluginError):
    """Its message names the plugin."""


def needs_a_name(error: BaseException) -> bool:
    """Bad input and a faulty installation are not a plugin's doing."""
    return type(error) is PluginError or not isinstance(error, CadmechError)


def own_line(plugin: Plugin, error: BaseException) -> str | None:
    """The last line of the plugin's own code that led to `error`."""
    for frame in reversed(extract_tb(error.__traceback__)):
        if plugin.home and (file := Path(frame.filename)).is_relative_to(plugin.home):
            return f"{file.relative_to(plugin.home.parent)}, line {frame.lineno}"
    return None


def reason(plugin: Plugin, error: BaseException) -> str:
    text = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
    line = own_line(plugin, error)
    return text.removesuffix(": ") + (f" ({line})" if line else "")


def fault(plugin: Plugin, error: BaseException, where: str = "") -> PluginFault:
    return PluginFault(f"the plugin '{plugin.name}' failed{where and ' in '}{where}: {reason(plugin, error)}")


@contextmanager
def _blamed(plugin: Plugin, where: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        if needs_a_name(error):
            raise fault(plugin, error, where) from error
        raise


def guarded_mechanism(plugin: Plugin, kind: MechanismType) -> MechanismType:
    def guard(role: str, function: Any, accept: Callable[[Any], Any] = lambda result: result) -> Any:
        def call(*arguments: Any) -> Any:
            with _blamed(plugin, f"the {role} of {kind.name}"):
                return accept(function(*arguments))

        return call if function else None

    def with_guards(result: Any) -> Mechanism:
        mechanism: Mechanism = _require(result, Mechanism)
        return replace(
            mechanism,
            assemble=guard("motion", mechanism.assemble),
            construct=guard("parts", mechanism.construct),
            values=guard("values", mechanism.values, lambda result: _require(result, Mapping)),
            summary=guard("summary", mechanism.summary, lambda result: _require(result, Mapping)),
            findings=guard("findings", mechanism.findings, _findings),
            inspect=guard("inspection", mechanism.inspect, lambda both: (both[0], _findings(both[1]))),
        )

    return replace(kind, build=guard("build", kind.build, with_guards))


def guarded_exporter(plugin: Plugin, exporter: Exporter) -> Exporter:
    where = f"its exporter of {exporter.suffix} files"

    def writing(write: Callable[[Path], object]) -> Callable[[Path], None]:
        def call(path: Path) -> None:
            with _blamed(plugin, where):
                try:
                    write(path)
                except OSError as error:
                    if error.errno and error.filename in (None, str(path)):  # Such as a full disk.
                        raise InputError(f"{path.name}: cannot be written: {error.strerror}") from None
                    raise
                if not path.is_file():
                    raise PluginError("it wrote nothing to the path that it was given")

        return call

    def write(design: Any, path: Path, at: float, /, **options: Any) -> None:
        writing(lambda file: exporter.write(design, file, at, **options))(path)

    def companions(design: Any, path: Path, at: float) -> dict[str, Callable[[Path], object]]:
        with _blamed(plugin, where):
            writers = exporter.companions(design, path, at) if exporter.companions else {}
            return {name: writing(one) for name, one in writers.items()}

    return replace(exporter, write=write, companions=companions if exporter.companions else None)


def guarded_check(plugin: Plugin, check: Check, faults: list[str]) -> Check:
    """A check runs on every other plugin's designs, so its fault must not stop their reports or files.

    It becomes an error among the findings, and is added to `faults`.
    """

    def run(design: Any) -> list[Finding]:
        try:
            with _blamed(plugin, f"its check '{check.name}'"):
                return _findings(check.run(design))
        except PluginFault as error:
            if str(error) not in faults:
                faults.append(str(error))
            return [Finding("error", "plugin-fault", str(error))]

    return replace(check, run=run)


def _require(result: Any, kind: type) -> Any:
    if not isinstance(result, kind):
        raise PluginError(f"it gave {result!r:.60} in place of a {kind.__name__}")
    return result


def _findings(result: Any) -> list[Finding]:
    findings = [_require(item, Finding) for item in _require(result, Iterable)]
    for severity in {finding.severity for finding in findings} - {"error", "warning"}:
        raise PluginError(f"severity = {severity!r} must be 'error' or 'warning'")
    return findings
