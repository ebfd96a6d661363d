"""Stage 6: the chosen load's figures, remarks and alternatives."""
