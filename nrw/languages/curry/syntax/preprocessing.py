"""Takes the prose out of literate programs and applies `#ifdef`. What is left stays in place."""

from __future__ import annotations

import re
from dataclasses import replace

from nrw.languages.source import Source

_DEFINED = "__PAKCS__"
_DIRECTIVE = re.compile(r"# *(ifdef|ifndef|if|elif|else|endif|define|undef|include)\b *(.*)")
_CONDITION = re.compile(r"(!?) *(?:defined)? *\(? *([A-Za-z_]\w*) *\)?")


def code_of(source: Source) -> Source:
    if source.name.lower().endswith(".lcurry"):
        source = _without_prose(source)
    return _conditional(source) if re.search(r"\{-# *LANGUAGE[^#]*CPP", source.text) else source


def _without_prose(source: Source) -> Source:
    lines = [f" {line[1:]}" if line[:1] == ">" else "" for line in source.text.split("\n")]
    if not any(lines):
        raise source.error("this literate program has no code: no line starts with '>'", 0)
    return replace(source, text="\n".join(lines))


def _conditional(source: Source) -> Source:
    lines = []
    opened: list[tuple[int, str]] = []
    """Where each `#if` is, and whether it is "in" its branch, "before" it or "past" it."""
    offset = 0
    for line in source.text.split("\n"):
        found = _DIRECTIVE.match(line)
        active = not opened or opened[-1][1] == "in"
        lines.append(line if active and not found else "")
        if found and found[1].startswith("if"):
            state = "past" if not active else "in" if _holds(found, source, offset) else "before"
            opened.append((offset, state))
        elif found and found[1] in ("elif", "else", "endif"):
            if not opened:
                raise source.error(f"this #{found[1]} has no #if", offset)
            start, state = opened.pop()
            if state == "before" and found[1] != "endif":
                opened.append((start, "in" if _holds(found, source, offset) else "before"))
            elif found[1] != "endif":
                opened.append((start, "past"))
        elif found and active:
            raise source.error(f"the directive #{found[1]} is not supported", offset)
        offset += len(line) + 1
    if opened:
        raise source.error("this #if has no #endif", opened[-1][0])
    return replace(source, text="\n".join(lines))


def _holds(directive: re.Match[str], source: Source, offset: int) -> bool:
    if directive[1] == "else":
        return True
    condition = _CONDITION.fullmatch(directive[2].strip())
    if condition is None:
        raise source.error("a condition is supported only if it tests one name", offset)
    return (condition[2] == _DEFINED) != (bool(condition[1]) or directive[1] == "ifndef")
