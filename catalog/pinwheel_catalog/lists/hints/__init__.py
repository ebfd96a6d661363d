"""What the user is told to add, once it has been tried on the list."""
