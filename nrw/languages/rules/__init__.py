"""Rewrite rules: KiTES and the competition formats."""
