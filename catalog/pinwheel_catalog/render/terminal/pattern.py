"""One pattern, explained and drawn."""

from pinwheel_catalog.lookup.show import PatternView
from pinwheel_catalog.render.pattern_text import pattern_facts, pattern_title
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.drawing import print_layer
from pinwheel_catalog.render.terminal.tables import print_facts


def print_pattern(view: PatternView) -> None:
    say(pattern_title(view), "bold")
    print_facts(pattern_facts(view))
    say()
    print_layer(view._layout)
    if view.even_placements and view.arrangement != "column":
        say()
        say("The even layers:")
        print_layer(view._space.layout_of(view.even_placements))
