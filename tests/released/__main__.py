"""Adds what is new to the released lists, and takes nothing away: python -m tests.released"""

import json

from tests.catalog import MECHANISMS
from tests.released import surface
from tests.released.records import API, FORMAT_1, KEYS, MEANINGS, keys_of, meaning_of


def kept(file):
    return json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}


def keep(file, entries):
    lines = (f"{json.dumps(name)}: {json.dumps(entries[name])}" for name in sorted(entries))
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


names = API.read_text(encoding="utf-8").splitlines() if API.exists() else []
API.write_text("".join(f"{line}\n" for line in sorted({*names, *surface.lines()})), encoding="utf-8")
keys = kept(KEYS)
keep(KEYS, keys | {name: sorted({*keys.get(name, ()), *keys_of(name)}) for name in MECHANISMS})
keep(MEANINGS, {file.name: meaning_of(file) for file in FORMAT_1.glob("*.toml")} | kept(MEANINGS))
