"""Prolog's built-in predicates, its operators and its writer."""
