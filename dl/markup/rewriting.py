"""Write edited pieces back tag for tag, so that an edit changes nothing else."""

from collections.abc import Iterator

from dl.markup.scan import Scanned, ScannedElement, Scope
from dl.markup.syntax import aside, attribute_list, declarations, escaped, framed


def rewrite(written: Scanned) -> str:
    """The document of pieces that were never joined."""
    return framed(written.root, "".join(_body(written)))


def _body(written: Scanned) -> Iterator[str]:
    tags = [(piece.opened, False, piece) for piece in written.pieces]
    tags += [(piece.closed, True, piece) for piece in written.pieces if not _is_bare(piece)]
    scopes = [{"": ""} | dict(written.root.namespaces)]
    done = 0
    for _, closes, piece in sorted(tags, key=lambda tag: tag[0]):
        position = (piece.end if closes else piece.start) - written.offset
        yield escaped(written.text[done:position])
        done = position
        if closes:
            scopes.pop()
            yield f"</{piece.name}>"
        elif piece.name[0] == "#":
            yield aside(piece.name, piece.attributes["text"])
        else:
            yield _start_tag(piece, scopes)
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
