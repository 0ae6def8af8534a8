"""All that only `dl demo` needs: its Bibles, word lists and drawn folios. Start at `build`."""
