"""`dl check`: what is wrong in a library, and how a version was understood."""

from itertools import groupby
from typing import TYPE_CHECKING, Any

import click

from dl.cli.common import json_option, library_option, open_existing_library, say, say_json
from dl.model.severity import INFO, severity_of
from dl.support.messages import count_of

if TYPE_CHECKING:
    from dl.library.admin.check import Audit

_MAX_EXAMPLES = 8


@click.command()
@click.argument("versions", nargs=-1)
@click.option("--quick", is_flag=True, help="Do not compare the versions of each work.")
@click.option("--all", "shows_all", is_flag=True, help="Also list warnings that need no action.")
@json_option
@library_option
def check(versions: tuple[str, ...], quick: bool, shows_all: bool, as_json: bool) -> None:
    """Report damage, warnings, citations that do not resolve, and versions that are out of step.

    For each version that is named, also show how it was understood. Exits with 1 only for damage.
    """
    from dl.library.admin.check import check as audit_versions
    from dl.library.site.settings import site_of

    library = open_existing_library()
    site_of(library.folder)  # warns of what is faulty in site.toml
    audit = library.read(lambda: audit_versions(library, versions, compare=not quick))
    if as_json:
        say_json(_audit_json(audit))
    else:
        for interpretation in audit.interpretations:
            _say_interpretation(interpretation.as_json())
        _say_warnings(audit, shows_all)
        _say_audit(audit, max_examples=None if versions else _MAX_EXAMPLES)
    if audit.damage:
        raise SystemExit(1)


def _audit_json(audit: "Audit") -> dict[str, object]:
    warnings = [
        {
            "path": str(document.path),
            "version": document.version,
            "message": message,
            "severity": severity_of(message),
        }
        for document, message in audit.warnings
    ]
    unresolved = [
        {"cause": cause, "version": version, "citation": citation, "count": count}
        for cause, counts in audit.unresolved.items()
        for (version, citation), count in counts.items()
    ]
    return {
        "damage": audit.damage,
        "warnings": warnings,
        "unresolved": unresolved,
        "disagreements": [each._asdict() for each in audit.disagreements],
        "interpretations": [each.as_json() for each in audit.interpretations],
    }


def _say_interpretation(found: dict[str, Any]) -> None:
    from dl.language.codes import language_name

    rows = [
        ("Title", found["title"]),
        ("Language", language_name(found["lang"])),
        ("Mapping", ", ".join(found["mappings"])),
        *(("Scheme", _scheme_line(scheme)) for scheme in found["schemes"]),
        *(("Sample", "{citation}: {words}".format(**sample)) for sample in found["samples"]),
        ("Words", _words_line(found)),
    ]
    if unnamed := found["unnamed_elements"]:
        rows.append(("Unnamed", ", ".join(f"<{name}> ({unnamed[name]})" for name in unnamed)))
    say(found["version"])
    for heading, value in rows:
        say(f"  {heading + ':':<10}{value}")


def _scheme_line(scheme: dict[str, Any]) -> str:
    """Such as "chapter (12) > paragraph (340, counted)"."""
    levels = []
    for level in scheme["levels"]:
        remark = "" if level["numbers"] == "stated" else f", {level['numbers']}"
        levels.append(f"{level['unit']} ({level['count']}{remark})")
    return " > ".join(levels) + (", cited by name" if scheme["named_only"] else "")


def _words_line(found: dict[str, Any]) -> str:
    line = f"{found['share_in_no_unit']:.1%} in no unit"
    if found["share_outside_first_scheme"] > found["share_in_no_unit"]:
        line += f", {found['share_outside_first_scheme']:.1%} outside the first scheme"
    if found["files_read"] < found["files"]:
        line += f", in the first {found['files_read']} of {found['files']} files"
    return line


def _say_warnings(audit: "Audit", shows_all: bool) -> None:
    folded = 0
    for document, message in audit.warnings:
        if shows_all or severity_of(message) != INFO:
            say(f"{document.version} ({document.path.name}): {message}")
        else:
            folded += 1
    if folded:
        say(f"{count_of(folded, 'notice needs', 'notices need')} no action; --all shows everything")


def _say_audit(audit: "Audit", max_examples: int | None) -> None:
    for cause, counts in audit.unresolved.items():
        subject = count_of(counts.total(), "citation does", "citations do")
        say(f"{subject} not resolve because {cause}:")
        for (version, citation), count in counts.most_common(max_examples):
            say(f"  {citation}  ({count} in {version})")
        if max_examples and len(counts) > max_examples:
            say("  ... `dl check VERSION` and `dl check --json` list them all")
    for version, own in groupby(audit.disagreements, key=lambda each: each.version):
        largest_first = sorted(own, key=lambda each: -each.units)
        say(f"{version} is out of step with another version:")
        for each in largest_first[:max_examples]:
            say(f"  {each.citation} {each.problem}")
        if max_examples and len(largest_first) > max_examples:
            say("  ... `dl check VERSION` and `dl check --json` list them all")
    for fault in audit.damage:
        say(f"DAMAGE: {fault}")
    resolved = audit.citations - sum(counts.total() for counts in audit.unresolved.values())
    totals = f"{resolved} of {audit.citations} citations resolve"
    warnings = sum(severity_of(message) != INFO for _, message in audit.warnings)
    say(f"{len(audit.damage)} damaged, {count_of(warnings, 'warning')}, {totals}")
