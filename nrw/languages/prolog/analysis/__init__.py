"""What a goal may call, and whether that may lose a solution or needs Prolog's order."""
