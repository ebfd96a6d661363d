"""The mathematics of pinwheels: their patterns, their notation and their ranges of β."""
