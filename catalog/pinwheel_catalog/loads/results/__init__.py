"""Stage 5: the chosen load's figures, remarks and alternatives."""
