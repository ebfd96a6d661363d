"""What a heading says. The words themselves are in `words`."""
