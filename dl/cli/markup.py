"""`dl markup`: concurrent hierarchies in files, with no library."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, cast

import click

from dl.model.errors import DocumentError, MarkupError
from dl.support.messages import count_of

if TYPE_CHECKING:
    from lxml.etree import DocInfo

    from dl.markup import Standoff
    from dl.markup.parse import Source
    from dl.markup.writing import Form

_FILE = click.Path(dir_okay=False, path_type=Path)

_pseudo_option = click.option(
    "--pseudo", is_flag=True, help="The input is pseudo-XML, in which tags may overlap."
)


@click.group()
def markup() -> None:
    """Merge, filter, change and check overlapping markup."""


@markup.command()
@click.argument("files", nargs=-1, required=True, type=_FILE)
def merge(files: tuple[Path, ...]) -> None:
    """Print the master of FILES, which mark up one text. Each file's name names its hierarchy."""
    from dl.markup import write

    _print(write(_read_components(files)))


@markup.command("filter")
@click.argument("file", type=_FILE)
@click.option("--elements", metavar="A,B", help="Keep the elements with these names.")
@click.option("--dtd", type=_FILE, help="Keep the elements that this DTD declares.")
@click.option("--hierarchy", metavar="NAME", help="Keep this hierarchy.")
@_pseudo_option
def filter_(
    file: Path, elements: str | None, dtd: Path | None, hierarchy: str | None, pseudo: bool
) -> None:
    """Print one hierarchy of FILE, with its split elements joined."""
    from dl.markup import filter_master, read_dtd, write_distributed

    if [elements, dtd, hierarchy].count(None) != 2:
        raise click.UsageError("Give one of --elements, --dtd and --hierarchy.")
    if hierarchy is not None:
        _print(write_distributed(_read_document((file,), pseudo).select(hierarchy))[hierarchy])
        return
    names = read_dtd(dtd) if dtd else _names(elements or "")
    _print(filter_master(_load_source(file, pseudo), names, pseudo=pseudo, warn=_warn))


@markup.command()
@click.argument("file", type=_FILE)
@click.argument("start", metavar="FROM", type=int)
@click.argument("end", metavar="TO", type=int)
@click.argument("tag")
@click.option("--hierarchy", metavar="NAME", help="The hierarchy, old or new, that gets it.")
def update(file: Path, start: int, end: int, tag: str, hierarchy: str | None) -> None:
    """Print FILE with a new element over the characters from FROM up to TO, counted from 0.

    TAG is a name, or a name with attributes: 'dmg agent="fire"'.
    """
    from dl.markup import update

    _print(update(_load_source(file), start, end, tag, hierarchy=hierarchy, warn=_warn))


@markup.command()
@click.argument("file", type=_FILE)
@click.argument("start", metavar="FROM", type=int)
@click.argument("end", metavar="TO", type=int)
@click.argument("name")
@click.option("--hierarchy", metavar="NAME", help="Its hierarchy, where several have the name.")
def remove(file: Path, start: int, end: int, name: str, hierarchy: str | None) -> None:
    """Print FILE without the element NAME that runs from FROM up to TO. Its content stays."""
    from dl.markup import remove

    _print(remove(_load_source(file), start, end, name, hierarchy=hierarchy, warn=_warn))


@markup.command()
@click.argument("files", nargs=-1, required=True, type=_FILE)
@click.option(
    "--to",
    "form",
    type=click.Choice(["master", "milestones", "pseudo", "distributed"]),
    default="master",
    show_default=True,
    help="The form to write.",
)
@click.option("--hierarchies", metavar="A,B", help="Write only these, in this order.")
@click.option("--keep", metavar="NAME", help="Among milestones, leave this hierarchy as elements.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the files of a distributed document.",
)
@_pseudo_option
def convert(
    files: tuple[Path, ...],
    form: str,
    hierarchies: str | None,
    keep: str | None,
    out: Path | None,
    pseudo: bool,
) -> None:
    """Write one document in any form, or a distributed one's FILES, in another form."""
    from dl.markup import write, write_distributed

    if (form == "distributed") != (out is not None):
        raise click.UsageError("--to distributed and --out go together.")
    if keep is not None and form != "milestones":
        raise click.UsageError("--keep needs --to milestones.")
    document = _read_document(files, pseudo)
    if hierarchies is not None:
        document = document.select(*_names(hierarchies))
    if out is None:
        _print(write(document, cast("Form", form), keep=keep))
    else:
        _save(write_distributed(document), out)


@markup.command()
@click.argument("files", nargs=-1, required=True, type=_FILE)
@click.option("--elements", metavar="A,B", help="Test whether these names form a hierarchy.")
@click.option(
    "--dtd",
    "dtds",
    type=_FILE,
    multiple=True,
    help="A DTD; give one for each hierarchy to validate.",
)
@_pseudo_option
def check(
    files: tuple[Path, ...], elements: str | None, dtds: tuple[Path, ...], pseudo: bool
) -> None:
    """List the hierarchies of a document or of FILES, and what is wrong. Exit 1 if anything is."""
    document = _read_document(files, pseudo)
    for hierarchy in document.hierarchies:
        elements_in_it = document.select(hierarchy).elements
        names = [element.name for element in elements_in_it if not element.name.startswith("#")]
        count = count_of(len(names), "element")
        _print(f"{hierarchy}: {count} ({', '.join(dict.fromkeys(names))})")
    faults = _dtd_faults(document, dtds)
    if elements is not None:
        faults += _overlap_faults(document, _names(elements))
    if faults:
        raise MarkupError("\n".join(faults))


def _overlap_faults(document: Standoff, names: list[str]) -> list[str]:
    from dl.markup import find_overlap

    roots = {root.name for _, root in document.roots}
    absent = [name for name in names if name not in roots and not document.named(name)]
    faults = [f"there is no <{name}>" for name in absent]
    if pair := find_overlap(document.named(*names)):
        first, second = (f"{element} {document.text_of(element)[:40]!r}" for element in pair)
        faults.append(f"{', '.join(names)} do not form a hierarchy: {first} overlaps {second}")
    return faults


def _dtd_faults(document: Standoff, paths: tuple[Path, ...]) -> list[str]:
    from dl.markup import check_dtds, read_dtd, validate
    from dl.markup.dtd import best_hierarchy

    dtds = {str(path): read_dtd(path) for path in paths}
    _, root = document.roots[0]
    faults = check_dtds(root.name, dtds)
    for path in paths:
        dtd = dtds[str(path)]
        is_named = path.stem in document.hierarchies
        hierarchy = path.stem if is_named else best_hierarchy(document, dtd)
        faults += validate(document, {hierarchy: dtd})
    return faults


def _names(listed: str) -> list[str]:
    if names := [name.strip() for name in listed.split(",") if name.strip()]:
        return names
    raise click.UsageError(f"{listed!r} is not a list of names, such as line,w.")


def _read_document(files: tuple[Path, ...], pseudo: bool) -> Standoff:
    from dl.markup import read

    if len(files) == 1:
        return read(_load_source(files[0], pseudo), pseudo=pseudo, warn=_warn)
    if pseudo:
        raise click.UsageError("--pseudo takes one file.")
    return _read_components(files)


def _read_components(files: tuple[Path, ...]) -> Standoff:
    from dl.markup import read_distributed

    components: dict[str, Source] = {}
    for path in files:
        name = path.stem
        if name in components:
            name = f"{path.resolve().parent.name}-{name}"
        if name in components or files.count(path) > 1:
            raise MarkupError(f"{path} is given twice, or has the name of another file")
        components[name] = _load_source(path)
    return read_distributed(components, warn=_warn)


def _load_source(path: Path, pseudo: bool = False) -> Source:
    """A file's tree with entities and includes resolved; pseudo-XML has no tree."""
    from dl.markup.parse import text_of
    from dl.markup.pseudo import says_pseudo
    from dl.structure.source.read import read_source

    if pseudo:
        return path
    try:
        source = read_source(path)
    except DocumentError as error:
        if says_pseudo(text_of(path, str(path), warnings=[])):
            return path
        raise error from None
    for warning in source.warnings:
        _warn(f"{path}: {warning}")
    document = source.root.getroottree().docinfo
    document.URL = click.format_filename(path)
    _restore_doctype(document, source.doctype)
    return source.root


def _restore_doctype(document: DocInfo, doctype: str) -> None:
    """To resolve entities, `read_source` points the DOCTYPE at a DTD of its own."""
    if not doctype:
        document.clear()
        return
    identifiers = [literal[1:-1] for literal in re.findall(r"\"[^\"]*\"|'[^']*'", doctype)]
    document.system_url = identifiers.pop() if identifiers else None
    document.public_id = identifiers.pop() if identifiers else None


def _save(components: dict[str, str], folder: Path) -> None:
    from dl.markup.record import token

    files = {folder / f"{token(name)}.xml": xml for name, xml in components.items()}
    if taken := [path for path in files if path.exists()]:
        raise MarkupError(f"{taken[0]} is already there, so nothing was written")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, xml in files.items():
            with path.open("xb") as file:
                file.write(f"{xml}\n".encode())
            click.echo(path)
    except OSError as error:
        raise MarkupError(f"{error.filename}: {error.strerror}") from None


def _print(text: str) -> None:
    # As bytes: XML without a declaration is UTF-8, whatever the terminal's encoding.
    click.echo(text.encode(errors="replace"))


def _warn(message: str) -> None:
    click.echo(f"warning: {message}", err=True)
