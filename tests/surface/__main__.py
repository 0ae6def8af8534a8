"""Prints the public surface as TOML. At a release: `python -m tests.surface > FILE`."""

import json
import tempfile
import textwrap
from pathlib import Path

from . import describe

HEADER = """\
# The public surface of the last release, which tests/test_public_surface.py holds the code to.
# `python -m tests.surface` prints it at each release. Nothing is ever taken out.
"""


def toml_list(name, features):
    quoted = [json.dumps(feature, ensure_ascii=False) for feature in sorted(features)]
    line = f"{json.dumps(name)} = [{', '.join(quoted)}]"
    if len(line) <= 100:
        return line
    # Lines break between features, and never at a space within one.
    items = " ".join(item.replace(" ", "\0") + "," for item in quoted)
    rows = textwrap.wrap(items, 98, break_long_words=False, break_on_hyphens=False)
    return "\n  ".join([f"{json.dumps(name)} = [", *rows]).replace("\0", " ") + "\n]"


with tempfile.TemporaryDirectory() as folder:
    surface = describe.surface(Path(folder))
print(HEADER, end="")
for section, subjects in surface.items():
    print(f"\n# {describe.SECTIONS[section]}\n[{section}]")
    for name, features in sorted(subjects.items()):
        print(toml_list(name, features))
