"""Write edited pieces back tag for tag, so that an edit changes nothing else."""

from collections.abc import Iterable, Iterator

from dl.markup.scan import Scanned, ScannedElement, ScannedTag, Scope
from dl.markup.syntax import aside, attribute_list, declarations, escaped, framed


def rewrite(written: Scanned, tags: Iterable[ScannedTag]) -> str:
    """The XML of a document's root and text with these tags, whose elements were never joined."""
    return framed(written.root, "".join(_body(written, tags)))


def _body(written: Scanned, tags: Iterable[ScannedTag]) -> Iterator[str]:
    scopes = [{"": ""} | dict(written.root.namespaces)]
    done = 0
    for position, opens, piece in tags:
        yield escaped(written.text[done:position])
        done = position
        if opens and piece.name[0] == "#":
            yield aside(piece.name, piece.attributes["text"])
        elif opens:
            yield _start_tag(piece, scopes)
        elif not _is_bare(piece):
            scopes.pop()
            yield f"</{piece.name}>"
    yield escaped(written.text[done:])


def _is_bare(piece: ScannedElement) -> bool:
    return piece.start == piece.end and piece.closed - piece.opened <= 1


def _start_tag(piece: ScannedElement, scopes: list[Scope]) -> str:
    """A tag declares what it did, and what it uses but an edit has taken out of scope."""
    declared = {
        prefix: piece.scope[prefix]
        for prefix in sorted(piece.own_prefixes() & piece.scope.keys())
        if prefix in piece.declared or scopes[-1].get(prefix) != piece.scope[prefix]
    }
    tag = piece.name + declarations(declared.items()) + attribute_list(piece.attributes.items())
    if _is_bare(piece):
        return f"<{tag}/>"
    scopes.append(scopes[-1] | declared)
    return f"<{tag}>"
