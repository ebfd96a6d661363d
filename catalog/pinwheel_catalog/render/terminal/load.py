"""A load's main figures, its layers, and then whatever the options ask for."""

from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.loads.results.report import LoadReport, trade_off_row
from pinwheel_catalog.render.current_text import verdict
from pinwheel_catalog.render.gallery_text import trade_off_text
from pinwheel_catalog.render.load_text import disclaimer, further_facts, load_title, main_facts
from pinwheel_catalog.render.order_text import loaded_floor, order_title
from pinwheel_catalog.render.stacking_text import gaps_text, layer_numbers
from pinwheel_catalog.render.terminal.console import printable, say
from pinwheel_catalog.render.terminal.drawing import print_layers
from pinwheel_catalog.render.terminal.gallery import print_gallery, print_trade_offs
from pinwheel_catalog.render.terminal.tables import print_facts
from pinwheel_catalog.render.words import command_line

_MOST_LAYERS_DRAWN = 4


def print_load(report: LoadReport, *, is_stored: bool = False) -> None:
    plan, options = report.plan, report.request.options
    if report.today:
        say(verdict(report))
        say()
    if lead := ": ".join(filter(None, [plan.title, order_title(report)])):
        say(lead, "bold")
    say(f"A full pallet has {load_title(report)}" if plan.order else load_title(report), "bold")
    print_facts(main_facts(report))
    if not lead and not report.today:
        say()
    _print_layers(report)
    if facts := further_facts(report):
        say()
        print_facts(facts)
    if caveat := disclaimer(report):
        say(caveat, "dim")
    _print_floor(report)
    if report.today and (today := report.today.options):
        say("To draw a load of today's Ti × Hi:")
        print(printable(f"  {command_line(today | {'sheet': 'today.html'})}"))
    if plan.layouts:
        say()
        print_gallery(plan.layouts)
        if plan.trade_offs:
            say()
            print_trade_offs(plan.trade_offs)
    elif not is_stored:
        if report.trade_offs:
            say(trade_off_text(trade_off_row(report.trade_offs[-1])))
        more = "" if options.details else ", and for every figure, --details"
        say(f"For other layouts, add --layouts 12{more}.", "dim")


def _print_layers(report: LoadReport) -> None:
    load, layers = report.load, list(report.load.distinct_layers)
    drawn = layers[:_MOST_LAYERS_DRAWN]
    print_layers(
        [(f"{layer_numbers(load, it)}:", it.space.layout_of(report.placed[it])) for it in drawn],
        "--sheet",
    )
    if len(drawn) < len(layers):
        say(f"--sheet draws all {len(layers)} different layers.", "dim")
    for layer in drawn if report.request.options.details else ():
        say(f"{layer_numbers(load, layer)}. {gaps_text(layer, report.request.unit)}.")


def _print_floor(report: LoadReport) -> None:
    (places, caption), options = loaded_floor(report), report.request.options
    if places and options.vehicle:
        size = options.vehicle.length, options.vehicle.width
        floor = LayerSpace.of(report.load.floor_space, size, gap=options.pallet_gap)
        say()
        say(f"{caption}. The front wall is on the left:")
        print_layers([("", floor.layout_of(places))], "--sheet")
