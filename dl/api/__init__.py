"""The Python API, which `dl` exports. Start with `library.py`, then `passage.py`.

Each method checks its arguments and runs a use case of `dl.library` on one state of the library.
The other modules hold the frozen results of one topic each, and are imported on first use.
"""
