"""`dl get` and `dl serve`."""

from typing import TYPE_CHECKING

import click

from dl.cli.common import library_folder, library_option, open_library, say, say_json
from dl.cli.export import write_export
from dl.render.exports import FORMATS

if TYPE_CHECKING:
    from dl.library.context import LibraryContext
    from dl.library.lookup.passage import PassageContent

_MARKUP_FORMS = ("master", "milestones", "pseudo", "distributed")


def _form_for_hierarchies(form: str) -> str:
    if form not in ("text", "xml"):
        raise click.UsageError(f"--hierarchies goes with --format {'|'.join(_MARKUP_FORMS)}")
    return "master"


@click.command()
@click.argument("citation", nargs=-1, required=True)
@click.option("--lang", default="", metavar="L", help="Prefer this language, such as grc or en.")
@click.option("--version", default="", metavar="ID", help="Read this version.")
@click.option("--scheme", default="", metavar="S", help="Read the citation in this scheme.")
@click.option(
    "--numbering", default="", metavar="N", help="Read it in this numbering, such as hebrew."
)
@click.option("--to-scheme", default="", metavar="S", help="Give the passage in this scheme.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "xml", "html", "json", "pdf", *_MARKUP_FORMS]),
    default="text",
    show_default=True,
    help="What to print. The last four are forms of concurrent markup.",
)
@click.option("--hierarchies", default="", metavar="A,B", help="Which hierarchies such a form has.")
@library_option
def get(
    citation: tuple[str, ...],
    lang: str,
    version: str,
    scheme: str,
    numbering: str,
    to_scheme: str,
    form: str,
    hierarchies: str,
) -> None:
    """Print a passage, such as "Matt 5:7"."""
    from dl.library.lookup.options import LookupOptions, preferred_languages
    from dl.library.lookup.passage import read_passage

    if hierarchies and form not in _MARKUP_FORMS:
        form = _form_for_hierarchies(form)
    library = open_library()
    options = LookupOptions(preferred_languages(lang), version, scheme, numbering)

    def read_and_print() -> "PassageContent":
        passage = read_passage(library, " ".join(citation), options, to_scheme)
        _print_passage(library, passage, form, hierarchies)
        return passage

    passage = library.read(read_and_print)
    if form == "json":
        return
    if to_scheme:
        say(f"This is {passage.citation}.", err=True)
    elif passage.note:
        say(passage.note if passage.exact else f"Not exact. {passage.note}", err=True)
    if options.preferred and passage.lang not in options.preferred:
        say(f"No version in {lang} has this passage; this is {passage.version}.", err=True)


def _print_passage(
    library: "LibraryContext", passage: "PassageContent", form: str, hierarchies: str
) -> None:
    """Printing is the last step of each branch, so a repeated read prints nothing twice."""
    if form in _MARKUP_FORMS:
        from dl.render.hierarchies import chosen_markup, markup_in_form

        markup = markup_in_form(chosen_markup(library, passage, hierarchies), form)
        if isinstance(markup, dict):
            say_json(markup)
        else:
            click.echo(markup)
    elif form == "json":
        from dl.render.json import passage_json

        say_json(passage_json(library, passage))
    elif form == "pdf":
        from dl.library.lookup.passage import selections_of
        from dl.library.reader.export_contents import contents_for_selections

        contents = contents_for_selections(library, selections_of(passage))
        write_export(FORMATS[form].write(library, contents), form)
    elif form == "html":
        from dl.render.html import passage_html

        say(passage_html(passage))
    elif form == "xml":
        click.echo(passage.xml)
    else:
        say(passage.text)


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="The port."
)
@click.option(
    "--workers", type=click.IntRange(1, 256), default=2, show_default=True, help="Processes."
)
@library_option
def serve(host: str, port: int, workers: int) -> None:
    """Serve the library under gunicorn."""
    from dl.web.server import serve as run

    run(library_folder(), host, port, workers)
