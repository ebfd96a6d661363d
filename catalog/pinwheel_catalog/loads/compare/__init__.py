"""`compare`: one box on several pallets, or under several profiles."""
