"""What in a goal may lose a solution, or leave an answer that stands for none."""
