"""Text in, checked values out."""
