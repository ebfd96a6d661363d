"""Stage 3: decides which column has which role."""
