"""How a load stands: what rests on what, and the tilt at which it falls."""
