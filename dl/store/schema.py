"""The library's format. The SQL files in `formats/N` take a library from format N - 1 to N.

A released format's files never change: a change is a new folder.
"""

from pathlib import Path

APPLICATION_ID = 0x646C6962
FORMAT = 2


def migration_to(number: int) -> str:
    """The SQL script that takes a library from the format before to this one."""
    folder = Path(__file__).with_name("formats") / str(number)
    return "".join(path.read_text("utf-8") for path in sorted(folder.glob("*.sql")))
