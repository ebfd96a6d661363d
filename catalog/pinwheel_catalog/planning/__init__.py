"""What users ask, answered from the store and the solver."""
