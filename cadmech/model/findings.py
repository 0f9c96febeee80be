"""What checking a design gives."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from cadmech.model.plain import JSON_FORMAT, plain


@dataclass(frozen=True)
class Finding:
    """An error fails the check; a warning does not. `at` is where in the cycle, if at one place."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    at: float | None = None


@dataclass(frozen=True)
class PairGap:
    """The least gap between two parts over the cycle, in mm, and where it occurs.

    Never more than the truth. Where the parts overlap it is minus the depth.
    """

    parts: tuple[str, str]
    kind: Literal["free", "fit", "contact"]
    gap: float
    at: float


@dataclass(frozen=True)
class Report:
    """The verdict on a design. `pairs` has the tightest gap first.

    `stock` and `layout` hold what was chosen for the parts, as the spec tables that would ask for it.
    """

    mechanism: str
    name: str
    parameters: Mapping[str, Any]
    summary: Mapping[str, Any]
    findings: tuple[Finding, ...]
    pairs: tuple[PairGap, ...]
    stock: Mapping[str, Any]
    layout: Mapping[str, Any]

    @property
    def ok(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    def to_dict(self) -> dict[str, Any]:
        """The contents of report.json."""
        fields = asdict(self)
        fields["clearance"] = {"pairs": fields.pop("pairs")}
        return plain({"format": JSON_FORMAT, "mechanism": self.mechanism, "ok": self.ok} | fields)
