"""`nrw list`: what is installed."""

from __future__ import annotations

import click

from nrw.engines.machine import why_unavailable
from nrw.engines.plugins import KINDS
from nrw.errors import NrwError
from nrw.running import registry
from nrw.ui import options, output

_HEADINGS = {
    "narrowing": "Narrowing strategies (solve --strategy)",
    "reduction": "Reduction strategies (reduce --strategy, solve --normalise)",
    "search": "Searches (solve --search)",
    "engine": "Engines (--engine)",
}


def _rows() -> list[dict[str, str]]:
    rows = [
        {"kind": kind, "name": name}
        | ({"error": str(p)} if isinstance(p, NrwError) else {"description": p.description})
        for kind in KINDS
        for name, p in registry.installed(kind)
    ]
    missing = why_unavailable()
    compiled = "Compiled. Runs needed, weakly-needed and resolution."
    machine = {"error": missing} if missing else {"description": compiled}
    return [
        *rows,
        {"kind": "engine", "name": "machine"} | machine,
        {"kind": "engine", "name": "relational", "description": "Runs every strategy and search."},
    ]


@click.command("list")
@options.json_option
def command(as_json: bool) -> None:
    """List the installed strategies, searches and engines."""
    rows = _rows()
    if as_json:
        for row in rows:
            output.json_line(row)
        return
    width = max(len(row["name"]) for row in rows)
    sections = [
        [heading]
        + [
            f"  {row['name']:{width}}  {row.get('description', 'unavailable: ')}"
            f"{row.get('error', '')}".rstrip()
            for row in rows
            if row["kind"] == kind
        ]
        for kind, heading in _HEADINGS.items()
    ]
    output.line("\n\n".join(map("\n".join, sections)))
