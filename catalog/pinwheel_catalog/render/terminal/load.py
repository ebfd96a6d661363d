"""A load's figures, its first layer, and the vehicle's floor."""

from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.current_text import verdict
from pinwheel_catalog.render.load_text import disclaimer, load_facts, load_title, order_title
from pinwheel_catalog.render.stacking_text import gaps_text
from pinwheel_catalog.render.terminal.console import printable, say
from pinwheel_catalog.render.terminal.drawing import print_layer
from pinwheel_catalog.render.terminal.gallery import print_gallery
from pinwheel_catalog.render.terminal.tables import print_facts
from pinwheel_catalog.render.words import command_line


def print_load(report: LoadReport) -> None:
    load, plan, options = report.load, report.plan, report.request.options
    if plan.title:
        say(plan.title, "bold")
    if report.today:
        say(verdict(report))
        if today := report.today.options:
            say("To draw a load of today's Ti × Hi:")
            print(printable(f"  {command_line(today | {'sheet': 'today.html'})}"))
        say()
    if plan.order:
        say(order_title(report), "bold")
    say("A full pallet has " * bool(plan.order) + load_title(report), "bold")
    print_facts(load_facts(report))
    say(disclaimer(report), "dim")
    say()
    say(f"Layer 1, from above. {gaps_text(load.first, report.request.unit)}.")
    print_layer(load.first.space.layout_of(report.placed[load.first]), "--sheet")
    if plan.layouts:
        say()
        print_gallery(plan.layouts)
    if plan.vehicle and options.vehicle:
        floor = LayerSpace.of(
            load.floor_space,
            (options.vehicle.length, options.vehicle.width),
            gap=options.pallet_gap,
        )
        say()
        say("The vehicle's floor, with its front wall on the left:")
        print_layer(floor.layout_of(plan.vehicle.loaded_places), "--sheet")
