"""Stage 2: how much a load may hold, and what its cartons can carry."""
