"""Stage 1: a box and its options, checked."""
