"""Bounds and searches for one box on one pallet."""
