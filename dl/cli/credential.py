"""`dl credential`: what lets a librarian write over HTTP."""

import os

import click

from dl.cli.common import library_option, open_or_create_library, say


@click.command()
@click.option("--revoke", is_flag=True, help="Make none, which turns writing over HTTP off.")
@library_option
def credential(revoke: bool) -> None:
    """Make a new credential for the librarian's desk, and print it. The old one stops working."""
    from dl.library.admin.credential import Credential

    stored = Credential(open_or_create_library().folder)
    if revoke:
        stored.revoke()
        say("The library has no credential now.", err=True)
    else:
        secret = stored.renew()
        say("Sign in at /desk with this credential. It is not shown again.", err=True)
        say(secret)
    if os.environ.get("DL_CREDENTIAL"):
        say("DL_CREDENTIAL is set, and a server that has it accepts that one instead.", err=True)
