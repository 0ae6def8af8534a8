"""The abstract roles that elements play. Above `structure`, nothing else is known of a DTD."""

# Where two equally specific patterns match an element, the role that comes first here wins.
ROLES = (
    *("ignored", "note", "rejected", "number", "aside", "deleted", "ruby-text"),
    *("heading", "speaker", "stage"),
    *("joined-break", "break", "infix", "marker", "gap", "sign", "choice", "ruby"),
    *("prefix", "suffix", "segmented-word", "word", "phrase"),
    *("preformatted", "line", "stanza", "speech", "block-quotation", "paragraph", "division"),
    *("list", "item", "table", "row", "cell"),
    *("supplied", "added", "unclear", "expansion", "link", "place", "person", "quotation"),
    *("strong", "superscript", "subscript", "capitals", "small-caps", "code", "title", "emphasis"),
    "inline",
)

UNREAD = frozenset({"ignored", "note", "rejected", "number", "aside", "deleted", "ruby-text"})
"""What the reading text leaves out."""

PARATEXT = (UNREAD - {"deleted"}) | {"heading", "speaker", "stage"}
"""What stands around the text proper, and so never decides where a unit belongs."""

BLOCKS = frozenset(
    {"heading", "preformatted", "line", "stanza", "speech", "block-quotation", "paragraph"}
    | {"division", "aside", "list", "item", "table", "row", "speaker"}
)
"""What begins and ends a line of plain text."""

SPACED = frozenset({"phrase", "cell", "stage"})
"""What is parted from its neighbours by a space, whether or not the file has one."""

SPANNING = frozenset({"rejected", "deleted", "supplied", "added", "unclear"})
"""What a pair of milestones passes on to the text between them."""
