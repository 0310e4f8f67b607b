"""Each language, with all that is peculiar to it, and the parts that their readers share."""
