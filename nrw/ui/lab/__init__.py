"""The browser lab: a server on loopback, its worker processes, and the page."""
