"""`dl catalog`: the RDF statements about works and versions."""

from pathlib import Path

import click

from dl.cli.common import (
    json_option,
    library_option,
    open_existing_library,
    open_library,
    open_or_create_library,
    say,
)
from dl.support.messages import count_of

_SYNTAXES = {
    "turtle": "turtle",
    "ttl": "turtle",
    "xml": "xml",
    "rdf-xml": "xml",
    "json-ld": "json-ld",
    "jsonld": "json-ld",
}
_format_option = click.option(
    "--format", "form", type=click.Choice(list(_SYNTAXES)), help="Default: by the file's name."
)


def _syntax(form: str | None, file: Path | None) -> str:
    from dl.library.admin.import_rdf import syntax_of

    if form:
        return _SYNTAXES[form]
    return syntax_of(file) if file else "turtle"


@click.group()
@library_option
def catalog() -> None:
    """Show, correct, import, export and query the catalogue."""


@catalog.command()
@click.argument("subject")
@library_option
def show(subject: str) -> None:
    """Show the statements about a version, a work or an IRI, and where each comes from."""
    from dl.library.admin.show_catalogue import stated_values

    library = open_library()
    iri, values = library.read(lambda: stated_values(library, subject))
    say(iri)
    for name, value, origin in values:
        say(f"  {name:<13} {value}  [{origin}]")


@catalog.command("set")
@click.argument("subject")
@click.argument("property_name", metavar="PROPERTY")
@click.argument("values", nargs=-1, required=True)
@library_option
def set_values(subject: str, property_name: str, values: tuple[str, ...]) -> None:
    """Set a property's values. They override the documents' own, and survive a new add."""
    from dl.library.admin.edit_catalogue import set_property

    set_property(open_or_create_library(), subject, property_name, values)


@catalog.command()
@click.argument("subject")
@click.argument("property_name", metavar="PROPERTY")
@library_option
def unset(subject: str, property_name: str) -> None:
    """Reset a property to the documents' own values."""
    from dl.library.admin.edit_catalogue import set_property

    set_property(open_existing_library(), subject, property_name, ())


@catalog.command()
@click.argument("subject")
@click.argument("new_id")
@library_option
def rename(subject: str, new_id: str) -> None:
    """Give a version or a work another id. The old one leads to it from then on."""
    from dl.library.admin import change_ids

    old_id = change_ids.rename(open_existing_library(), subject, new_id)
    say(f"{old_id} is now {new_id}")


@catalog.command()
@click.argument("work")
@click.argument("into")
@library_option
def merge(work: str, into: str) -> None:
    """Make the versions of WORK versions of the work INTO."""
    from dl.library.admin import change_ids

    merged, target = change_ids.merge(open_existing_library(), work, into)
    say(f"{merged.id} is now part of {target.id} ({target.title})")


@catalog.command()
@click.argument("version")
@click.argument("new_id", default="")
@library_option
def split(version: str, new_id: str) -> None:
    """Make a version the text of a work of its own, which gets the id NEW_ID if that is given."""
    from dl.library.admin import change_ids

    work = change_ids.split(open_existing_library(), version, new_id)
    say(f"{version} is now the text of the work {work}")


@catalog.command()
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@_format_option
@library_option
def export(file: Path | None, form: str | None) -> None:
    """Write the catalogue to a file, or print it as Turtle."""
    from dl.library.catalogue.rdf import serialise, whole_graph

    syntax = _syntax(form, file)
    text = serialise(whole_graph(open_library()), syntax)
    with click.open_file(str(file or "-"), "w", encoding="utf-8", lazy=True) as output:
        output.write(text)


@catalog.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@_format_option
@library_option
def import_statements(file: Path, form: str | None) -> None:
    """Import a file's statements, as if the librarian had set them."""
    from dl.library.admin.import_rdf import import_file

    count = import_file(open_or_create_library(), file, _syntax(form, file))
    say(f"imported {count_of(count, 'statement')}")


@catalog.command()
@click.argument("sparql")
@json_option
@library_option
def query(sparql: str, as_json: bool) -> None:
    """Run SPARQL. The prefixes dcterms, dl, rel, rdf and rdfs are known."""
    from dl.library.catalogue.rdf import query as run_query
    from dl.library.catalogue.rdf import serialise

    result = run_query(open_library(), sparql)
    if result.graph is not None:
        click.echo(serialise(result.graph, "json-ld" if as_json else "turtle"))
    elif as_json:
        click.echo(result.serialize(format="json"))
    elif result.type == "ASK":
        say("true" if result.askAnswer else "false")
    else:
        names = result.vars or []
        say("\t".join(f"?{name}" for name in names))
        for row in result.bindings:
            # In Turtle's notation, where a literal is quoted and so stays text in a spreadsheet.
            cells = (row[name].n3() if name in row else "" for name in names)
            say("\t".join(cell.replace("\t", "\\t").replace("\n", "\\n") for cell in cells))
