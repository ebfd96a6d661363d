"""Stage 3: the ways that the box may stand, and the layers that each can make."""
