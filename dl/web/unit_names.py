"""What readers are told that units and schemes are, where a mapping's own names are jargon."""

from dl.model.parts import WHOLE
from dl.model.units import Scheme

_PLAIN_NAMES = {
    "card": "passage",
    "tln": "through line",
    "bekker-page": "Bekker page",
    WHOLE: "whole text",
}


def unit_name(kind: str) -> str:
    """Return "passage" for `card`, and "subsection" for `section-2`, a section within a section."""
    outer, _, depth = kind.rpartition("-")
    if outer and depth.isdecimal():
        return f"sub{unit_name(outer)}" if depth == "2" else f"{unit_name(outer)}, level {depth}"
    return _PLAIN_NAMES.get(kind, kind.replace("-", " "))


def scheme_name(scheme: Scheme) -> str:
    """Return a scheme's own name, or its finest unit's if it is named like `poem-line`."""
    units = [level.unit for level in scheme.levels]
    is_named_by_units = f"{scheme.name}-".startswith(f"{'-'.join(units)}-")
    return unit_name(units[-1] if is_named_by_units else scheme.name)
