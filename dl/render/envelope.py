"""Fragments of any DTD inside the TEI element that DTS and CTS clients expect."""

import re
from collections.abc import Sequence

from dl.structure.text.fragment import join_fragments

_NAMESPACE = b"http://www.tei-c.org/ns/1.0"
_TEI = b'<TEI xmlns="%s">' % _NAMESPACE
_WRAPPER = b'<dts:wrapper xmlns:dts="https://w3id.org/api/dts#">'
_START_TAG = re.compile(rb"""<([^\s/>]+)(?:[^>"']+|"[^"]*"|'[^']*')*+>""")
_DEFAULT_NAMESPACE = re.compile(rb"""\sxmlns\s*=\s*["']([^"']*)""")
_PROLOG = re.compile(rb"(?:\xef\xbb\xbf|\s+|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)


def without_prolog(document: bytes) -> bytes:
    """A delivery copy without what precedes its root's start tag."""
    prolog = _PROLOG.match(document)
    return document[prolog.end() if prolog else 0 :]


def is_tei(fragment: bytes) -> bool:
    name, namespace, _ = _root(fragment)
    return name == b"TEI" and namespace == _NAMESPACE


def in_tei(fragments: Sequence[bytes]) -> bytes:
    """Fragments as one TEI document, with a TEI root around them unless they have one."""
    fragment = join_fragments(fragments)
    if is_tei(fragment):
        return fragment
    return b"%s<text><body>%s</body></text></TEI>" % (_TEI, _in_own_namespace(fragment))


def in_wrapper(fragments: Sequence[bytes]) -> bytes:
    """Fragments inside TEI's root and a `dts:wrapper`. A TEI fragment keeps its own root."""
    fragment = join_fragments(fragments)
    name, namespace, end = _root(fragment)
    if (name, namespace) == (b"TEI", _NAMESPACE) and fragment.endswith(b"</TEI>"):
        start = fragment[:end]
        content = fragment[end : -len(b"</TEI>")]
    else:
        start = _TEI
        content = _in_own_namespace(fragment)
    return b"%s%s%s</dts:wrapper></TEI>" % (start, _WRAPPER, content)


def _root(fragment: bytes) -> tuple[bytes, bytes | None, int]:
    """The first tag's name, the default namespace that it declares, and where it ends."""
    if (tag := _START_TAG.match(fragment)) is None:
        return b"", b"", 0
    declared = _DEFAULT_NAMESPACE.search(tag.group())
    return tag[1], declared[1] if declared else None, tag.end()


def _in_own_namespace(fragment: bytes) -> bytes:
    """Elements of no namespace must not fall into the envelope's."""
    name, namespace, _ = _root(fragment)
    if namespace is not None:
        return fragment
    return b'<%s xmlns=""%s' % (name, fragment[len(name) + 1 :])
