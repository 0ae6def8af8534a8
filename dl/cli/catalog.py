"""`dl catalog`: the RDF statements about works and versions."""

from pathlib import Path

import click

from dl.cli.common import json_option, library_option, open_library, say

_SYNTAXES = {"turtle": "turtle", "ttl": "turtle", "xml": "xml", "rdf-xml": "xml"}
_SYNTAXES |= {"json-ld": "json-ld", "jsonld": "json-ld"}
_ORIGINS = ("librarian", "names", "inventory", "document")
_format_option = click.option(
    "--format", "form", type=click.Choice(list(_SYNTAXES)), help="Default: by the file's name."
)


@click.group()
@library_option
def catalog() -> None:
    """Show, set, import, export and query the catalogue."""


@catalog.command()
@click.argument("subject")
@library_option
def show(subject: str) -> None:
    """Show what holds of a version, a work or an IRI, and who says so."""
    from dl.library.admin.edit_catalogue import subject_of
    from dl.model.errors import NotFoundError
    from dl.model.statements import PROPERTIES

    library = open_library()
    names = {predicate: name for name, predicate in PROPERTIES.items()}
    iri = subject_of(library, subject)
    if not (statements := library.statements.about(iri)):
        raise NotFoundError(f"the catalogue says nothing about {iri}")
    say(iri)
    for statement in statements:
        name = names.get(statement.predicate, statement.predicate.rpartition("#")[2])
        say(f"  {name:<13} {statement.object}  [{_ORIGINS[statement.rank]}]")


@catalog.command("set")
@click.argument("subject")
@click.argument("property_name", metavar="PROPERTY")
@click.argument("values", nargs=-1, required=True)
@library_option
def set_values(subject: str, property_name: str, values: tuple[str, ...]) -> None:
    """Give a property its values. They win over the documents', and outlast them."""
    from dl.library.admin.edit_catalogue import set_property

    set_property(open_library(), subject, property_name, values)


@catalog.command()
@click.argument("subject")
@click.argument("property_name", metavar="PROPERTY")
@library_option
def unset(subject: str, property_name: str) -> None:
    """Withdraw the librarian's values, so that the documents' own hold again."""
    from dl.library.admin.edit_catalogue import set_property

    set_property(open_library(), subject, property_name, ())


@catalog.command()
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@_format_option
@library_option
def export(file: Path | None, form: str | None) -> None:
    """Write the catalogue to a file, or print it as Turtle."""
    from dl.library.admin.import_rdf import syntax_of
    from dl.library.catalogue.rdf import serialise, whole_graph

    syntax = _SYNTAXES[form] if form else syntax_of(file) if file else "turtle"
    text = serialise(whole_graph(open_library()), syntax)
    with click.open_file(str(file or "-"), "w", encoding="utf-8", lazy=True) as output:
        output.write(text)


@catalog.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@_format_option
@library_option
def import_statements(file: Path, form: str | None) -> None:
    """Take a file's statements as the librarian's."""
    from dl.library.admin.import_rdf import import_file, syntax_of

    count = import_file(open_library(), file, _SYNTAXES[form] if form else syntax_of(file))
    say(f"imported {count} statements")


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
