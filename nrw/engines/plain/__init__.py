"""Narrowing on plain terms, by whatever steps a strategy gives."""
