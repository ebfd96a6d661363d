"""SKU lists: `reading` runs the first four stages, and `planning` the last."""
