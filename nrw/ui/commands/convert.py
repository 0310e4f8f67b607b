"""`nrw convert`."""

from __future__ import annotations

import sys

import click

from nrw.ui import output
from nrw.ui.files import write_whole
from nrw.ui.options import file_argument, json_option, load_system


@click.command("convert")
@file_argument
@click.option("--to", required=True, metavar="FORMAT", help="ari, wst, kites, maude or prolog.")
@click.option("-o", "--output", "out", metavar="OUT", help="Write this file, whole or not at all.")
@json_option
def command(file: str, format: str | None, to: str, out: str | None, as_json: bool) -> None:
    """Write the rules of FILE in another format."""
    from nrw.languages.rules.writers import convert

    text = convert(load_system(file, format), to)
    if out and out != "-":
        write_whole(out, text.encode())
        if as_json:
            output.json_line({"format": to.lower(), "file": out})
    elif as_json:
        output.json_line({"format": to.lower(), "text": text})
    else:
        # A file is UTF-8 in every locale: escaping a name would change it.
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()
