"""SKU lists, as people really save them."""
