"""Helpers that know nothing of texts or libraries. There is one module for each job.

`decoding` turns bytes into text; `toml_files` and `toml_checks` read and check TOML; `files`,
`locks`, `interrupts` and `subprocesses` deal with the operating system; `messages` helps with
wording; `shipped` finds the packaged data.
"""
