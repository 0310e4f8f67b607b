"""What Curry leaves to Python."""
