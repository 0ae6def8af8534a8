"""The preview of a mapping, as the desk and `dl mapping preview` give it."""

from typing import Any

from dl.library.mappings.preview import Preview
from dl.model.units import Unit
from dl.render.html import Label, Renderer, label_style
from dl.structure.text.reading_text import reading_text


def preview_json(preview: Preview) -> dict[str, Any]:
    leaves = [unit for unit in preview.within if unit.child_level < 0]
    labels = [
        Label(
            u.start.char,
            u.label[:9],
            "#",
            label_style(u, preview.schemes[0].levels[u.level], False),
        )
        for u in leaves
    ]
    rendered = Renderer().render(preview.tokens, (), labels)
    name = preview.works[preview.work] if preview.works else ""
    return {
        "metadata": preview.metadata,
        "lang": preview.language,
        "warnings": preview.warnings,
        "works": preview.works,
        "work": preview.work,
        "example": f"{name} {_ref(leaves[0]) if leaves else ''}".strip(),
        "schemes": [
            {"name": s.name, "levels": [{"unit": v.unit, "count": v.count} for v in s.levels]}
            for s in preview.schemes
        ],
        "contents": [
            {"ref": _ref(u), "unit": u.kind, "label": u.label, "heading": u.heading}
            | {"level": len(u.path)}
            for u in preview.contents
        ],
        "passage": {
            "ref": _ref(preview.unit) if preview.unit else "",
            "text": reading_text(preview.tokens),
            "html": rendered.html,
            "notes": [html for _, html in rendered.notes],
        },
    }


def _ref(unit: Unit) -> str:
    return ".".join(unit.unique_path)
