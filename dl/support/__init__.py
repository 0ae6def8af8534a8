"""Helpers that know nothing of texts or libraries. There is one module for each job.

`decoding` turns bytes into text; `toml_files` and `toml_checks` read and check TOML; `files`,
`locks` and `subprocesses` deal with the operating system; `shipped` finds the packaged data.
"""
