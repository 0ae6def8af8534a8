"""The pages of dictionaries: A to Z, an entry of Lewis and Short, and the entries citing a text."""

from functools import partial

from flask import Blueprint, redirect, render_template
from werkzeug import Response

from dl.library.lookup.find_entry import entries_headed
from dl.library.words import lewis_short
from dl.library.words.dictionary import dictionaries, dictionary, headwords_from, located
from dl.web.current import argument, current_library, reading
from dl.web.urls import passage_url, site_url
from dl.web.words.options import flag, selections

routes = Blueprint("dictionaries", __name__)


@routes.get("/dictionaries")
@reading
def dictionaries_page() -> str:
    """A box for any word, and the library's dictionaries."""
    library = current_library()
    return render_template(
        "words/dictionaries.html",
        versions=dictionaries(library),
        has_lewis_short=lewis_short.is_offered(library),
    )


@routes.get("/dictionaries/<name>")
@reading
def headwords_page(name: str) -> str | Response:
    """The headwords from `from` on. One typed as `q` opens its entry, if it has just one."""
    library = current_library()
    typed = argument("q")
    start = typed or argument("from")
    page = partial(render_template, "words/headwords.html", name=name, wanted=typed)
    if name == lewis_short.ID and all(each.id != name for each in dictionaries(library)):
        articles = lewis_short.articles_of(typed) if typed else []
        if len(articles) == 1:
            return redirect(site_url("dictionaries", name, articles[0].name))
        listed = lewis_short.articles_from(start)
        return page(title=lewis_short.TITLE, listed=listed, is_found=bool(articles), version=None)
    version = dictionary(library, name)
    entries = located(library, entries_headed(library, {name}, typed))
    if len(entries) == 1:
        return redirect(passage_url(entries[0].selection) + "#cited")
    headwords = headwords_from(library, name, start)
    return page(title=version.title, listed=headwords, is_found=bool(entries), version=version)


@routes.get(f"/dictionaries/{lewis_short.ID}/<name>")
@reading
def article_page(name: str) -> str:
    """An entry of Lewis and Short. Its citations of the library's works are links."""
    article = lewis_short.article(name)
    return render_template(
        "words/article.html",
        article=article,
        homonyms=[each for each in lewis_short.articles_of(article.headword) if each.name != name],
        citation_of=partial(lewis_short.citation_in_library, current_library()),
    )


@routes.get("/citing-entries")
@reading
def citing_entries_page() -> str:
    """The entries of Lewis and Short that cite a passage; with `panel`, only their list."""
    cited = selections()
    library = current_library()
    return render_template(
        "words/citing_list.html" if flag("panel") else "words/citing_entries.html",
        selections=cited,
        entries=[each for one in cited for each in lewis_short.entries_citing(library, one)],
    )
