"""The accepted values of the golden tests, and the marks that stand for them."""

import hashlib
import json
from pathlib import Path

import numpy as np

FILE = Path(__file__).with_name("values.json")


def read():
    return json.loads(FILE.read_bytes())


def agree(name, found, accepted):
    """Within what another processor can change. Training a network magnifies its rounding."""
    found, accepted = np.array(found, float), np.array(accepted, float)
    slack = 5e-3 if name.endswith(("/pipeline", "/models")) else 1e-9
    return found.shape == accepted.shape and np.allclose(found, accepted, 1e-3, slack, True)


def marks(values):
    return {
        name: hashlib.sha256(json.dumps(each).encode()).hexdigest()[:8]
        for name, each in values.items()
    }


def accept(found, values_file, marks_file):
    """Store the values that moved, and return their names. The others keep their marks."""
    old = json.loads(values_file.read_bytes())
    moved = [name for name in found if name not in old or not agree(name, found[name], old[name])]
    rounded = {n: [float(f"{x:.6g}") if np.isfinite(x) else None for x in found[n]] for n in moved}
    values = {name: rounded.get(name, old.get(name)) for name in found}
    lines = (f"{json.dumps(name)}: {json.dumps(each)}" for name, each in values.items())
    values_file.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    marks_file.write_text(json.dumps(marks(values), indent=2) + "\n")
    return moved
