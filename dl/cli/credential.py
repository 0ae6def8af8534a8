"""`dl credential`: what lets librarians and editors sign in."""

import os
from typing import TYPE_CHECKING

import click

from dl.cli.common import library_option, open_or_create_library, say

if TYPE_CHECKING:
    from dl.library.admin.credential import Credentials


@click.command()
@click.argument("name", required=False)
@click.option(
    "--role",
    type=click.Choice(["librarian", "editor"]),
    help="What NAME may do. A new name is an editor's unless you say otherwise.",
)
@click.option("--revoke", is_flag=True, help="End the credential, and make no new one.")
@click.option("--list", "lists", is_flag=True, help="List who has a credential.")
@library_option
def credential(name: str | None, role: str | None, revoke: bool, lists: bool) -> None:
    """Make a new credential for the desk, and print it. The one that it replaces stops working.

    With a NAME it is that person's own, and the history says what was done with it.
    """
    from dl.library.admin.credential import Credentials

    if role and (name is None or revoke or lists):
        raise click.UsageError("--role goes with a NAME that is being given a credential")
    stored = Credentials(open_or_create_library().folder)
    if lists:
        for person in stored.holders():
            say(f"{person.role:<9}  {person.name or '(the unnamed credential)'}")
    elif name is None:
        _change_unnamed(stored, revoke)
    elif revoke:
        stored.people.delete(name)
        say(f"{name} has no credential now.", err=True)
    else:
        person, secret = stored.renew_named(name, role or "")
        note = f"{person.name} signs in at /desk as {person.role} with this credential."
        say(f"{note} It is not shown again.", err=True)
        say(secret)


def _change_unnamed(stored: "Credentials", revoke: bool) -> None:
    if not revoke:
        secret = stored.renew()
        say("Sign in at /desk with this credential. It is not shown again.", err=True)
        say(secret)
    else:
        stored.revoke()
        names = ", ".join(person.name for person in stored.people.all())
        remaining = f"Only these people have credentials now: {names}."
        say(remaining if names else "The library has no credential now.", err=True)
    if os.environ.get("DL_CREDENTIAL"):
        say("DL_CREDENTIAL is set, and a server that has it accepts that one instead.", err=True)
