"""Where the shipped mappings, corpus and templates are, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent

MAPPINGS = _ROOT / "mappings"
CORPUS = _ROOT / "corpus"
TEMPLATES = _ROOT / "templates"
