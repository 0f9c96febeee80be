"""What checking one design gives, however it ends."""

import json
import os
import traceback
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cadmech.design import Design
from cadmech.errors import CadmechError, InputError
from cadmech.model.plain import plain

VERDICTS = ("pass", "fail", "refused", "error", "crashed")
_LONGEST_TEXT = 1000


class Outcome(NamedTuple):
    """Each field is a column, but `summary`, which holds cells by their columns' names."""

    verdict: str
    least_gap: float | None = None
    least_free_gap: float | None = None
    reason: str = ""
    warnings: str = ""
    summary: Mapping[str, Any] = {}


def outcome_of(spec: Mapping[str, Any], folder: Path) -> Outcome:
    summary: dict[str, Any] = {}
    try:
        design = Design(spec, folder)
        with suppress(InputError):  # The motion has its figures even if the parts cannot be made.
            summary = dict(_cells(design.summary))
        report = design.check()
        errors = [finding for finding in report.findings if finding.severity == "error"]
        is_faulty = any(finding.code == "plugin-fault" for finding in errors)
        errors.sort(key=lambda finding: finding.code != "plugin-fault")
        more = f" (and {len(errors) - 1} more)" if len(errors) > 1 else ""
        return Outcome(
            "pass" if report.ok else "error" if is_faulty else "fail",
            plain(min((pair.gap for pair in report.pairs), default=None)),
            plain(min((pair.gap for pair in report.pairs if pair.kind == "free"), default=None)),
            cell(f"{errors[0].code}: {errors[0].message}") + more if errors else "",
            " ".join(dict.fromkeys(one.code for one in report.findings if one.severity == "warning")),
            dict(_cells(plain(report.summary))),
        )
    except InputError as error:
        return Outcome("refused", reason=cell("; ".join(str(error).splitlines())), summary=summary)
    except (Exception, SystemExit) as error:
        if os.environ.get("CADMECH_DEBUG"):
            traceback.print_exc()
        return Outcome("error", reason=cell(_fault(error)), summary=summary)


def _fault(error: BaseException) -> str:
    if isinstance(error, CadmechError):
        return str(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"


def cell(value: Any) -> Any:
    """A number, a text or None."""
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)[:_LONGEST_TEXT]
    return value if value is None or isinstance(value, int | float) else str(value)[:_LONGEST_TEXT]


def _cells(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _cells(item, f"{name}.{key}" if name else key)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _cells(item, f"{name}[{index}]")
    else:
        yield name, cell(value)
