"""The commands of the prompt. Each starts with a colon, and may be cut short."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from nrw.engines.plugins import Kind
from nrw.errors import NrwError, did_you_mean
from nrw.rules.quoting import how_many, symbol_name
from nrw.running import registry
from nrw.running.requests import ENGINES
from nrw.ui import output
from nrw.ui.repl import running, stepping
from nrw.ui.repl.session import Session

_PLUGIN_KINDS: Mapping[str, Kind] = {
    "strategy": "narrowing",
    "search": "search",
    "reduction": "reduction",
}


class Command(NamedTuple):
    argument: str
    """In brackets if it may be left out."""
    help: str
    run: Callable[[Session, str], None]


def values_of(setting: str) -> list[str]:
    if setting in _PLUGIN_KINDS:
        return ["auto", *registry.names(_PLUGIN_KINDS[setting])]
    return {"engine": list(ENGINES), "trace": ["on", "off"]}[setting]


def _set(setting: str, session: Session, value: str) -> None:
    values = values_of(setting)
    if value and value not in values:
        if setting not in _PLUGIN_KINDS:
            raise NrwError(f"{setting} is one of {', '.join(values)}, not {value}")
        registry.find(_PLUGIN_KINDS[setting], value)
    session.settings[setting] = value or session.settings[setting]
    others = "" if value else f" (of {', '.join(values)})"
    output.line(f"{setting}: {session.settings[setting]}{others}")


def load(session: Session, file: str, format: str | None = None) -> None:
    system = session.load(file, format)
    output.line(f"{file}: {how_many(len(system.rules), system.notation.rule_word)}")


def _load(session: Session, argument: str) -> None:
    is_quoted = len(argument) > 1 and argument[0] == argument[-1] and argument[0] in "'\""
    load(session, os.path.expanduser(argument[1:-1] if is_quoted else argument))


def _reload(session: Session, _: str) -> None:
    if session.file is None:
        raise NrwError("no program is loaded: use :load FILE")
    load(session, session.file, session.format)


def _rules(session: Session, name: str) -> None:
    system = session.system
    rules = system.rules
    if name:
        known = [*system.definitions, *system.library]
        rules = [r for s in dict.fromkeys(known) if s[0] == name for r in system.rules_for(s)]
        if not rules:
            hint = did_you_mean(name, map(symbol_name, known))
            raise NrwError(f"there are no rules for {name}{hint}")
    for rule in rules:
        output.line(system.notation.show_rule(rule))


def _check(session: Session, _: str) -> None:
    from nrw.proofs.report import check

    report = check(session.system, timeout=session.timeout, max_memory=session.max_memory)
    output.line(report.text())


def _help(session: Session, _: str) -> None:
    output.line(f"  {'GOAL':20}solve it, one answer at a time")
    for name, command in COMMANDS.items():
        output.line(f"  {f':{name} {command.argument}':20}{command.help}")
    output.line("Tab completes, Ctrl-R searches the history, and Ctrl-C ends a run.")


def _quit(session: Session, _: str) -> None:
    raise EOFError


COMMANDS = {
    "load": Command("FILE", "read a program", _load),
    "reload": Command("", "read it again", _reload),
    "reduce": Command("TERM", "reduce a term to its normal form", running.reduce_term),
    "step": Command("TERM", "reduce a term one step at a time", stepping.step_term),
    "narrow": Command("GOAL", "grow a goal's search tree one step at a time", stepping.step_goal),
    "strategy": Command("[NAME]", "the narrowing strategy", partial(_set, "strategy")),
    "search": Command("[NAME]", "the search", partial(_set, "search")),
    "reduction": Command("[NAME]", "the reduction strategy", partial(_set, "reduction")),
    "engine": Command("[NAME]", "the engine", partial(_set, "engine")),
    "trace": Command("[on|off]", "show derivations", partial(_set, "trace")),
    "rules": Command("[NAME]", "list the rules, or those of one function", _rules),
    "check": Command("", "report the program's properties", _check),
    "help": Command("", "list the commands", _help),
    "quit": Command("", "leave, as Ctrl-D does", _quit),
}


def command_name(start: str) -> str | None:
    """The first command that starts like this, so `:r` reloads and `:s` steps."""
    return next((name for name in COMMANDS if name.startswith(start)), None)


def is_command(line: str) -> bool:
    return line[:1] == ":" and (line[1:2].isalpha() or line == ":?")


def execute(session: Session, line: str) -> None:
    if not is_command(line):
        running.evaluate(session, line)
        return
    start, argument = [*line[1:].split(maxsplit=1), ""][:2]
    name = "help" if start == "?" else command_name(start)
    if name is None:
        hint = did_you_mean(f":{start}", (f":{known}" for known in COMMANDS))
        raise NrwError(f"there is no command :{start}{hint or '; :help lists them'}")
    command = COMMANDS[name]
    if command.argument[:1] != "[" and bool(argument) != bool(command.argument):
        raise NrwError(f"write :{name} {command.argument or 'with nothing after it'}")
    command.run(session, argument)
