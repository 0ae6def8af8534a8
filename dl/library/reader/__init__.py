"""What a reading page shows, and what an export contains.

Start at `page`, which chooses the chunks around a passage. `parallel` sets versions side by side,
and `export_contents` gathers the text and credits of a download.
"""
