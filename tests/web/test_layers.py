"""Routes call use cases. Import-linter sees imports of the store; this sees attributes."""

import ast
from pathlib import Path

import pytest

import dl.web
from dl.library.context import LibraryContext

WEB = Path(dl.web.__file__).parent
# A selection has `parts` and a CTS target a `tree` too, so these count only on these owners.
OWNERS = {"parts": ("library", "library()", "context", "]"), "tree": ("manuscript",)}


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    """The names of the attributes that lead from a library or a manuscript to the store."""
    attributes = vars(LibraryContext(tmp_path_factory.mktemp("library")))
    names = {n for n, value in attributes.items() if type(value).__module__.startswith("dl.store")}
    return names | {"tree"}


def store_uses(source, stores):
    return [
        ast.unparse(node)
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Attribute)
        and node.attr in stores
        and ast.unparse(node.value).endswith(OWNERS.get(node.attr, ""))
    ]


def test_no_route_reaches_the_store_through_an_attribute(stores):
    uses = {
        str(path.relative_to(WEB)): found
        for path in WEB.rglob("*.py")
        if (found := store_uses(path.read_text("utf-8"), stores))
    }
    assert uses == {}


@pytest.mark.parametrize(
    "use",
    [
        "current_library().records",
        "current_library().parts",
        "page.library.blobs",
        "library.parts",
        "anything.database",
        "app.extensions[KEY].statements",
        "manuscript.tree",
    ],
)
def test_such_a_use_is_noticed(use, stores):
    assert store_uses(f"{use}.get(selection.parts)", stores) == [use]
