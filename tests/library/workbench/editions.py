"""Small editions in each way that TEI ties lines to zones, and an editor to work on them."""

from dl.facsimile.editing.actions import JsonFields, apply_action
from dl.facsimile.editing.change import Change
from dl.facsimile.editing.page import EditableFolio
from dl.library.context import LibraryContext
from dl.library.workbench import edits
from dl.library.workbench.session import EditSession, read_edition
from dl.render.workbench import session_json
from dl.structure.mapping.loading import Mappings
from tests.facsimile.builders import SIZE, rectangle, spelled

TEI = Mappings([]).get("tei-p5")
HEADER = "<teiHeader><fileDesc><titleStmt><title>Codex</title></titleStmt></fileDesc></teiHeader>"


def row(number):
    return [list(point) for point in rectangle(100, 40 * number + 10, 700, 40 * number + 40)]


def document(content):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0">{HEADER}{content}</TEI>'


def surface(name, zones):
    return f'<surface xml:id="f{name}" n="{name}" lrx="800" lry="600"><graphic url="{name}.png"/>{zones}</surface>'


def encoded(style, folios):
    """`folios` has the lines of each folio, by its label."""
    surfaces, body = "", ""
    for name, texts in folios.items():
        zones, lines = "", ""
        for at, text in enumerate(texts):
            own = f"f{name}.{at}"
            inner = f"\n <line>{text}</line>\n" * (style == "sourceDoc")
            zones += f'<zone xml:id="{own}" points="{spelled(row(at))}">{inner}</zone>\n'.replace(
                "></zone>", "/>"
            )
            lines += {"l": f'  <l facs="#{own}">{text}</l>\n'}.get(
                style, f'<lb facs="#{own}"/>{text}\n'
            )
        surfaces += surface(name, zones)
        holder = "lg" if style == "l" else "p"
        body += f'<pb n="{name}" facs="#f{name}"/>' + f"<{holder}>\n{lines}</{holder}>\n" * bool(
            texts
        )
    if style == "sourceDoc":
        return document(f"<sourceDoc>{surfaces}</sourceDoc>")
    return document(f"<facsimile>{surfaces}</facsimile><text><body>{body}</body></text>")


class Text:
    """A document that is edited with no library."""

    def __init__(self, xml):
        self.xml, self.edition = xml, read_edition(xml.encode(), TEI)

    def page(self, folio=0):
        return EditableFolio(self.edition, folio, SIZE)

    def lines(self, folio=0):
        return [line.text for line in self.page(folio).lines]

    def do(self, action, folio=0, **fields):
        change = Change(self.page(folio))
        apply_action(change, JsonFields({"action": action, **fields}))
        result = Text(change.to_xml())
        if change.surfaces is None:
            change.check(result.page(folio))
        else:
            change.check_folios(result.edition)
        self.xml, self.edition = result.xml, result.edition
        return self

    def tag(self, start, end, element="damage", hierarchy="damage", folio=0, **attributes):
        fields = {"hierarchy": hierarchy, "element": element, "attributes": attributes}
        return self.do("tag", folio, spans=[{"start": start, "end": end}], **fields)


class Editor:
    """One who works on a version of a library, and always has the latest view."""

    def __init__(self, folder, version="codex"):
        self.context, self.version = LibraryContext(folder), version

    def session(self, folio=""):
        return EditSession(self.context, self.version, folio)

    def view(self, folio=""):
        return session_json(self.session(folio))

    def lines(self, folio=""):
        return [line.text for line in self.session(folio).page.lines]

    def do(self, action, folio="", **fields):
        session = self.session(folio)
        request = {"action": action, "folio": session.folio.label, "revision": session.revision}
        return edits.edit(self.context, self.version, request | fields)

    def tag(self, start, end, element="damage", hierarchy="damage", folio="", **attributes):
        fields = {"hierarchy": hierarchy, "element": element, "attributes": attributes}
        return self.do("tag", folio, spans=[{"start": start, "end": end}], **fields)

    def undo(self):
        return edits.undo(self.context, self.version, {"revision": self.session().revision})

    def redo(self):
        return edits.redo(self.context, self.version, {"revision": self.session().revision})

    def everything(self):
        """The text, the markup and the zones of every folio."""
        views = map(self.view, self.view()["folios"])
        return [[view[key] for key in ("folio", "images", "lines", "tags")] for view in views]
