"""Reading Prolog programs and goals."""
