"""Describes the public surface as {section: {subject: features}}, and compares two descriptions."""

from tests.stock import stock

from . import commands, exports, routes

SECTIONS = {
    "commands": "Each command's arguments, flags and choices.",
    "command_json": "The keys of what a command prints. `a[].b` is the key b of the items of a.",
    "routes": "Each route's methods. <> is one step of a path, and <path> is several.",
    "route_parameters": "The parameters and form fields that a route reads as it answers.",
    "openapi_parameters": "The query parameters that /api/openapi.json describes.",
    "route_json": "The keys of what a route answers.",
    "python": "What dl and dl.markup export: members, and parameters with their positions.",
    "python_results": "The attributes of what the Python API returns and raises.",
}
REQUIRED = "required: "
"""Marks what a caller must give. Unlike other features, it may be dropped but not added."""


def surface(folder):
    """Describe the `dl` that is imported, using a small library that is made in `folder`."""
    library = stock(folder / "library")
    sections = {
        "commands": commands.signatures(),
        "command_json": commands.json_answers(library, folder),
        "python": exports.signatures(),
        "python_results": exports.results(library, folder),
        **routes.describe(library),
    }
    return {name: sections[name] for name in SECTIONS}


def breaks(released, current):
    """One sentence for each change in a section that would break a program."""
    problems = []
    for subject, features in released.items():
        if subject not in current:
            problems.append(f"{subject} is gone")
            continue
        removed = set(features) - set(current[subject])
        added = set(current[subject]) - set(features)
        for feature in sorted(removed):
            if not feature.startswith(REQUIRED):
                problems.append(f"{subject} has lost {feature}")
        for feature in sorted(added):
            if feature.startswith(REQUIRED):
                problems.append(f"{subject} now requires {feature.removeprefix(REQUIRED)}")
    return problems
