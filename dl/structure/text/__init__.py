"""From bytes to text, in three steps: `fragment`, then `tokens`, then `reading_text`."""
