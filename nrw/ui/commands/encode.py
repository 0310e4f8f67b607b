"""`nrw encode`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from nrw.errors import NrwError
from nrw.ui import output
from nrw.ui.options import file_argument, json_option, load_system

if TYPE_CHECKING:
    from nrw.rules.system import System
    from nrw.terms import Term

MAX_SYMBOLS_PRINTED = 50_000_000


@click.command("encode")
@file_argument
@click.argument("term", required=False)
@click.option("--standard", is_flag=True, help="Stop at the standard form: f0, f1, X0, X1.")
@click.option("--decode", metavar="CODED", help="Decode a coded term or list of rules instead.")
@json_option
def command(
    file: str,
    format: str | None,
    term: str | None,
    standard: bool,
    decode: str | None,
    as_json: bool,
) -> None:
    """Print FILE and TERM in the coded standard form of KiTES.

    Without TERM, the file's first instance is coded.
    """
    if file == decode == "-":
        raise NrwError("standard input cannot hold both FILE and the term to decode")
    system, instance = load_system(file, format, warn=False), None
    if term is not None:
        system, instance = system.notation.read_term(term, system)
    output.warnings(system.warnings)
    if decode is not None:
        fields = _decoded(system, instance, decode, standard)
    else:
        fields = (_standard if standard else _coded)(system, instance)
    if as_json:
        output.json_line(fields)
        return
    labels = {"instance": "#instance "} if standard else {name: f"{name}: " for name in fields}
    for name, text in fields.items():
        if text:
            output.line(text if decode is not None else labels.get(name, "") + text)


def _standard(system: System, instance: Term | None) -> dict[str, str | None]:
    from nrw.languages.rules.coded import standard_form

    standard = standard_form(system, instance)
    notation = standard.notation
    return {
        "rules": "\n".join(map(notation.show_rule, standard.rules)),
        "instance": notation.show(standard.terms[0]) if standard.terms else None,
    }


def _coded(system: System, instance: Term | None) -> dict[str, str | None]:
    from nrw.languages.rules.coded import encode
    from nrw.languages.rules.kites import KitesNotation
    from nrw.terms import size

    coded, show = encode(system, instance), KitesNotation().show
    if sum(map(size, filter(None, coded[:2]))) > MAX_SYMBOLS_PRINTED:
        raise NrwError(
            f"the coded form is longer than the limit of {MAX_SYMBOLS_PRINTED:,} symbols"
        )
    return {
        "rules": show(coded.rules),
        "instance": show(coded.instance) if coded.instance else None,
    }


def _decoded(
    system: System, instance: Term | None, text: str, standard: bool
) -> dict[str, str | None]:
    from nrw.languages.rules import coded
    from nrw.languages.rules.kites import KitesNotation
    from nrw.languages.source import from_file
    from nrw.rules.system import System

    kites = KitesNotation()
    _, data = kites.read_term(from_file("-").text if text == "-" else text, System([]))
    table = None if standard else coded.numbered(system, instance)[2]
    notation = kites if standard or system.language.has_built_ins else system.notation
    if coded.is_coded_term(data):
        return {"term": notation.show(coded.decode(data, table))}
    return {"rules": "\n".join(map(notation.show_rule, coded.decode_rules(data, table)))}
