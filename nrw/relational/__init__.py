"""The relational engine: narrowing and resolution as goals over streams."""
