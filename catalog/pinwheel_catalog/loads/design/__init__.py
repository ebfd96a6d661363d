"""From an item to its case: plans a load for each case that could be the best."""
