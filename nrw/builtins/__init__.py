"""What each language provides in Python."""
