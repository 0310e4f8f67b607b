"""`nrw lab`."""

from __future__ import annotations

import os
from pathlib import Path

import click

from nrw.ui import output
from nrw.ui.options import format_option, memory_option


@click.command()
@click.argument("file", required=False)
@format_option
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="Listen on this port.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@memory_option("Stop a run at this much memory, such as 500M.", "1G")
def command(
    file: str | None, format: str | None, port: int | None, no_browser: bool, max_memory: int
) -> None:
    """Edit, reduce and narrow in the browser.

    The lab reads and writes only under the current folder, and listens only on 127.0.0.1.
    """
    import threading
    import webbrowser
    from contextlib import suppress

    from nrw.languages.loading import FORMATS
    from nrw.ui.lab.files import folder_for
    from nrw.ui.lab.server import listen

    if format and format.lower() not in FORMATS:
        raise click.BadParameter(f"the formats are {', '.join(FORMATS)}", param_hint="--format")
    folder = folder_for(Path.cwd(), file, format and format.lower())
    # Workers start as `python -c`, which would import a random.py that lies in the user's folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    with listen(folder, port, max_memory) as server, suppress(KeyboardInterrupt):
        output.line(server.url)
        output.note(f"The lab is open on {folder.root}. Ctrl-C closes it.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
