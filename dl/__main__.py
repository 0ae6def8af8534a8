"""The entry point of `dl` and of `python -m dl`."""

from dl.support.interrupts import exit_on_interrupt


def main() -> None:
    exit_on_interrupt()  # before the commands are imported, which takes a moment
    from dl import cli

    cli.main()


if __name__ == "__main__":
    main()
