"""`nrw draw`: definitional trees, narrowing trees and reduction graphs."""

from __future__ import annotations

import sys
from typing import Any

import click

from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.ui import options, output
from nrw.ui.drawing.definitional import draw_tree
from nrw.ui.drawing.derivations import DEFAULT_SECONDS, draw_goal, draw_term
from nrw.ui.drawing.picture import DEFAULT_NODES, format_for

_GOES_WITH = {
    "choice": ("tree",),
    "strategy": ("goal", "term"),
    "max_depth": ("goal", "term"),
    "search": ("goal",),
    "no_sharing": ("goal",),
    "normalise_with": ("goal",),
    "normalise": ("goal",),
}


def _subject(given: dict[str, Any]) -> str:
    """Which of --tree, --goal and --term is given. Options that do not go with it are refused."""
    subjects = [name for name in ("tree", "goal", "term") if given[name] is not None]
    if len(subjects) != 1:
        raise NrwError("say what to draw: one of --tree FUNCTION, --goal GOAL and --term TERM")
    for name, wanted in _GOES_WITH.items():
        if given[name] is not None and given[name] is not False and subjects[0] not in wanted:
            option = name.replace("_", "-")
            raise NrwError(f"--{option} goes with --{' or --'.join(wanted)}, not --{subjects[0]}")
    return subjects[0]


@click.command("draw")
@options.file_argument
@click.option("--tree", metavar="FUNCTION", help="Draw the definitional tree of f, or of f/2.")
@click.option("--goal", metavar="GOAL", help="Draw the narrowing tree of a goal.")
@click.option("--term", metavar="TERM", help="Draw the reduction graph of a term.")
@click.option("-o", "--output", "path", metavar="OUT", help="A .dot, .svg, .png or .pdf file.")
@click.option("--choice", metavar="N|all", help="Which of the function's trees, from 1.")
@click.option("--strategy", metavar="S", help="As in solve, or for --term as in reduce.")
@click.option("--search", metavar="P", help="The order in which the narrowing tree grows.")
@options.sharing_option
@options.normalise_options
@options.use_tree_option
@options.count_option("--max-nodes", default=DEFAULT_NODES, help="Cut the picture off at N nodes.")
@options.count_option("--max-depth", least=0, help="Cut it off N deep.")
@options.limit_options
@options.json_option
def command(file: str, format: str | None, path: str | None, as_json: bool, **given: Any) -> None:
    """Draw a definitional tree, a narrowing tree or a reduction graph.

    Without -o it prints DOT. The other formats need Graphviz. --timeout is 10 seconds unless given.
    """
    subject = _subject(given | {"no_sharing": not given["sharing"]})
    path = None if path == "-" else path
    if path is not None:
        format_for(path)
    system = options.using_trees(options.load_system(file, format), given["use_tree"])
    seconds = DEFAULT_SECONDS if given["timeout"] is None else given["timeout"]
    budget = Budget(given["max_steps"], seconds, given["max_memory"])
    bounds = {"max_nodes": given["max_nodes"], "max_depth": given["max_depth"], "budget": budget}
    with output.on_ctrl_c(budget.interrupt):
        if subject == "tree":
            choice = given["choice"]
            choice = int(choice) if choice and choice.isdecimal() and len(choice) < 9 else choice
            picture = draw_tree(system, given["tree"], choice=choice, max_nodes=given["max_nodes"])
        elif subject == "term":
            picture = draw_term(system, given["term"], strategy=given["strategy"], **bounds)
        else:
            picture = draw_goal(
                system,
                given["goal"],
                strategy=given["strategy"] or "auto",
                search=given["search"],
                sharing=given["sharing"],
                normalise=given["normalise_with"] or given["normalise"],
                **bounds,
            )
    if path is not None:
        picture.save(path)
    if as_json:
        sizes = {
            "nodes": len(picture.boxes),
            "edges": len(picture.arrows),
            "whole": picture.is_whole,
        }
        output.json_line(sizes | ({"output": path} if path else {"dot": picture.dot()}))
        return
    if path is None:  # DOT is UTF-8 whatever the locale, and a reference spells any character.
        is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
        dot = picture.dot().rstrip()
        output.line(dot if is_unicode else dot.encode("ascii", "xmlcharrefreplace").decode())
    if not picture.is_whole:
        output.note(f"The picture is cut off after {len(picture.boxes):,} nodes; see --max-nodes.")
