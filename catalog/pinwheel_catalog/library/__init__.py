"""A company's profiles and approved loads."""
