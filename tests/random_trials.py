"""Tries random specs: each must be refused by the name of a key, or else work.

python -m tests.random_trials --seeds 0:200 --depth solids four-bar geneva
"""

import argparse
import json
import re
import signal
import time
import traceback
import warnings
from collections import Counter
from contextlib import contextmanager

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.TopAbs import TopAbs_SOLID

import cadmech
from cadmech.cad.shapes import sub_shapes
from cadmech.host.registry import installed
from cadmech.spec.tables import Drive, Limits, Stock
from tests.catalog import MECHANISMS
from tests.random_specs import random_spec

DEPTHS = ("analyze", "check", "solids")


class Hang(BaseException):
    """No `Exception`, so that nothing on the way takes it for a plugin's fault."""


@contextmanager
def cpu_limit(seconds):
    """Counts CPU time, which a busy machine does not stretch. Windows has no such timer."""
    if not hasattr(signal, "setitimer"):
        yield
        return

    def give_up(*_):
        raise Hang(f"no answer in {seconds} s of CPU time")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def trial(spec, depth, seconds=120):
    """(outcome, detail): "refused", "analyzed", "fails" or "passes". Anything else raises."""
    with cpu_limit(seconds), warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        try:
            design = cadmech.Design(spec)
            json.dumps(design.analyze(), allow_nan=False)
            if depth == "analyze":
                return "analyzed", ""
            report = design.check()
        except cadmech.InputError as error:
            if not names_a_key(str(error), spec):
                raise AssertionError(f"this refusal names no key: {error}") from None
            return "refused", str(error)
        json.dumps(report.to_dict(), allow_nan=False)
        if depth == "solids":
            require_valid_solids(design)
        errors = [finding.message for finding in report.findings if finding.severity == "error"]
        return ("fails", errors[0]) if errors else ("passes", "")


def require_valid_solids(design):
    for name, shape in design._pipeline.solids.shapes.items():
        assert len(list(sub_shapes(shape, TopAbs_SOLID))) == 1, f"{name} is not one solid"
        assert BRepCheck_Analyzer(shape).IsValid(), f"{name} is no valid solid"


def names_a_key(message, spec):
    """A word such as "crank" counts only if it is written as a key is, or follows a word of advice."""
    mechanisms = [spec["mechanism"]]
    mechanisms += (member["mechanism"] for member in spec["parameters"].get("members", {}).values())
    own = "|".join(key for name in mechanisms for key in installed().mechanism(name).parameters.model_fields)
    tables = "|".join(key for table in (Drive, Limits, Stock) for key in table.model_fields)
    as_key = rf"\b({own})( = |[.:\[])|\w\.({own}|{tables})\b|[;.] .*\b({own})\b|dynamics\.\w"
    return bool(re.search(as_key, message))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("mechanisms", nargs="*", default=MECHANISMS)
    parser.add_argument("--seeds", default="0:20", help="from:to")
    parser.add_argument("--depth", choices=DEPTHS, default="check")
    parser.add_argument("--seconds", type=float, default=120, help="of CPU time, for each design")
    parser.add_argument("--log", type=argparse.FileType("a"), help="takes a line of JSON for each design")
    given, counts = parser.parse_args(), Counter()
    for seed in range(*map(int, given.seeds.split(":"))):
        for mechanism in given.mechanisms:
            spec, start = random_spec(mechanism, seed), time.process_time()
            try:
                outcome, detail = trial(spec, given.depth, given.seconds)
            except (Exception, Hang):
                outcome, detail = "fault", traceback.format_exc()
                print(f"seed {seed}: {json.dumps(spec)}\n{detail}", flush=True)
            counts[outcome] += 1
            if given.log:
                row = {"seed": seed, "outcome": outcome, "seconds": round(time.process_time() - start, 2)}
                print(json.dumps(row | {"spec": spec, "detail": detail}), file=given.log, flush=True)
    print(dict(counts))
    return bool(counts["fault"])


if __name__ == "__main__":
    raise SystemExit(main())
