"""One pattern, explained and drawn."""

from pinwheel_catalog.lookup.show import PatternView
from pinwheel_catalog.render.pattern_text import pattern_facts, pattern_title
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.drawing import print_layers
from pinwheel_catalog.render.terminal.tables import print_facts


def print_pattern(view: PatternView) -> None:
    say(pattern_title(view), "bold")
    print_facts(pattern_facts(view))
    say()
    if view.even_placements and view.arrangement != "column":
        even = view._space.layout_of(view.even_placements)
        print_layers([("The odd layers:", view._layout), ("The even layers:", even)])
    else:
        print_layers([("", view._layout)])
