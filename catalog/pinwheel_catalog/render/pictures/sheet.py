"""The load sheet: HTML that needs no other file, and prints on A4 or Letter."""

from datetime import date
from html import escape
from typing import NamedTuple

from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.load_text import (
    disclaimer,
    load_title,
    packers_facts,
)
from pinwheel_catalog.render.order_text import order_facts
from pinwheel_catalog.render.pictures.isometric import isometric
from pinwheel_catalog.render.pictures.load_layers import Figure, floor_figure, layer_figures
from pinwheel_catalog.render.stacking_text import layer_runs
from pinwheel_catalog.render.words import Fact

# 186 × 250 mm lies within the margins of both paper sizes. What would not be readable on the
# first page goes on a second.
_STYLE = """
@page { margin: 11mm }
* { box-sizing: border-box; margin: 0 }
body { font: 9pt/1.3 system-ui, sans-serif; color: #222; background: #fff;
  print-color-adjust: exact; -webkit-print-color-adjust: exact }
.page, .more { width: 186mm; margin: auto; display: flex; flex-direction: column; gap: 2.5mm }
.page { min-height: 250mm }
.more, .page ~ .page { break-before: page }
@media screen { .page, .more { margin: 8mm auto } }
header { border-bottom: 1.5pt solid; padding-bottom: 1mm; overflow-wrap: anywhere }
time { float: right; margin: 1mm 0 0 4mm }
h1 { font-size: 14pt } h2 { font-size: 11pt }
.load { display: flex; gap: 4mm; flex: 1 1 auto; min-height: 80mm }
.facts { flex: 0 0 104mm; align-self: center }
.wide .facts { flex: 1; columns: 2; column-gap: 5mm; font-size: 8pt }
.wide .load { flex: none; min-height: 0 }
.facts:has(> :nth-child(17)) { font-size: 8pt }
.facts:has(> :nth-child(17)) div { padding: 0.3mm 0 }
.facts div { display: flex; padding: 0.7mm 0; border-bottom: 0.5pt solid #ccc; break-inside: avoid }
.wide .facts div { padding: 0.4mm 0 }
dt { flex: 0 0 7.2em; font-weight: 700 } dd { flex: 1; overflow-wrap: anywhere }
.layers { display: grid; grid: auto-flow minmax(66mm, 1fr) / 1fr 1fr; gap: 2mm;
  flex: 1 1 auto; max-height: 90mm }
.layers:has(> :only-child) { grid-template-columns: 1fr }
.wide .layers, .more .layers { max-height: none }
.more .layers { flex: none; grid-auto-rows: 80mm }
figure { flex: 1; min-width: 0; display: flex; flex-direction: column; break-inside: avoid }
figcaption { text-align: center; font-size: 8pt } figcaption b { display: block; font-size: 10pt }
figure svg { flex: 1 1 0; min-height: 0; width: 100%; contain: size }
.floor figure { height: 62mm }
.page .floor figure { height: 38mm }
.page .floor figcaption b { display: inline }
.page:has(.floor) .layers { grid-auto-rows: minmax(48mm, 1fr) }
.page:has(.floor) .facts { flex-basis: 128mm; font-size: 7.5pt }
.offsets { font-size: 7.5pt }
.wide .layers { grid-auto-rows: minmax(54mm, 1fr) }
.wide:has(.floor) .layers { grid-auto-rows: minmax(44mm, 1fr) }
table { border-collapse: collapse; width: 100% }
th, td { border: 0.5pt solid #bbb; padding: 0.3mm 1mm; text-align: center }
th { text-align: left; white-space: nowrap; width: 1% }
.warning { border-left: 3pt solid #b3261e; background: #fdeceb; padding: 1mm 2mm }
.note { border: 1pt solid; padding: 1mm 2mm; font-size: 11pt; overflow-wrap: anywhere }
.code { font-size: 6pt; overflow-wrap: anywhere }
footer { font-size: 7.5pt; color: #555 }
"""
_LAYERS_ON_THE_FIRST_PAGE = 3
_OFFSETS_ON_THE_FIRST_PAGE = 1800  # Characters.
_NOTHING_ON_TOP = "On top", "no other pallet"


class Page(NamedTuple):
    """One pallet's part of a sheet. `rest` and `more`, which goes on a second page, are HTML."""

    heading: str
    is_wide: bool
    rest: str
    more: str

    def titled(self, title: str | None) -> str:
        header = f"<h1>{escape(title or self.heading)}</h1>"
        header += f"<h2>{escape(self.heading)}</h2>" if title else ""
        header = f"<time>{date.today().isoformat()}</time>{header}"
        kind = "page wide" if self.is_wide else "page"
        page = f'<div class="{kind}">\n<header>{header}</header>\n{self.rest}'
        return f"{page}</div>" + (f'<div class="more">{self.more}</div>' if self.more else "")


class Sheet(NamedTuple):
    """A sheet without its title, so that rows with the same load can share it."""

    pages: list[Page]

    def titled(self, title: str | None) -> str:
        body = "".join(page.titled(title) for page in self.pages)
        return html_page(
            f"Load sheet: {title or self.pages[0].heading}", _STYLE, f"<main>{body}</main>"
        )


def html_page(title: str, style: str, body: str) -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=760">
<title>{escape(title)}</title>
<style>{style}</style>
</head>
<body>{body}</body>
</html>
"""


def load_sheet(report: LoadReport) -> str:
    return sheet_of(report).titled(report.plan.title)


def sheet_of(report: LoadReport) -> Sheet:
    """Lay out a load's sheet.

    An order's last pallet has its own page, the only one if none is full.
    """
    order, last = report.plan.order, report.on_last_pallet
    full = _page(report, load_title(report), packers_facts(report))
    if order is None or last is None:
        return Sheet([full])
    heading, facts = f"Last pallet: {load_title(last)}", packers_facts(last)
    if order.full_pallets:
        return Sheet([full, _page(last, heading, [*facts, _NOTHING_ON_TOP])])
    facts += [*order_facts(report, for_a_packer=True), _NOTHING_ON_TOP]
    return Sheet([_page(last, heading, facts)])


def _page(report: LoadReport, heading: str, figures: list[Fact]) -> Page:
    plan, drawn = report.plan, layer_figures(report)
    layers = list(map(_figure, drawn))
    facts = "\n".join(
        f"<div><dt>{escape(name)}</dt> <dd>{escape(value)}</dd></div>" for name, value in figures
    )
    warnings = "\n".join(
        f'<p class="warning"><b>Warning:</b> {escape(with_labels(each))}</p>'
        for each in plan.warnings
    )
    if plan.note:
        warnings = f'<p class="note"><b>Note:</b> {escape(plan.note)}</p>{warnings}'
    # With three layers the stack takes the fourth place beside them, and the figures two columns.
    picture = isometric(report.load, name=f"of-{plan.boxes}")
    is_wide, stack = len(layers) > 2, f'<figure class="stack">{picture}</figure>'
    first, later = layers[:_LAYERS_ON_THE_FIRST_PAGE], layers[_LAYERS_ON_THE_FIRST_PAGE:]
    more = f'<section class="layers">{"".join(later)}</section>' if later else ""
    floor = floor_figure(report)
    offsets = "".join(
        f"<p><b>{escape(it.caption.partition(':')[0])}</b> {escape(it.offsets)}</p>"
        for it in drawn
        if it.offsets
    )
    # What has no space on the first page goes with the later layers.
    extras = f'<section class="offsets">{offsets}</section>' if offsets else ""
    extras += f'<section class="floor">{_figure(floor)}</section>' if floor else ""
    if later or len(offsets) > _OFFSETS_ON_THE_FIRST_PAGE:
        more, extras = more + extras, ""
    corner = report.request.options.start_corner
    rule, gap = "against its neighbours or the deck's edge", report.request.options.gap
    if gap:
        rule = f"{format_size(gap, unit=report.request.unit)} from its neighbours"
    things = "boxes" if report.request.options.grip == 1 else "picks"
    marks = " A black bar marks each label." if plan.labels_out is not None else ""
    code = f'<p class="code">Layout code: {escape(plan.layout)}</p>' if plan.layout else ""
    rest = f"""{warnings}
<section class="load"><dl class="facts">{facts}</dl>{"" if is_wide else stack}</section>
{_layer_list(report.load)}
<section class="layers">{"".join(first)}{stack if is_wide else ""}</section>
{extras}
<footer>Layers are seen from above, with the front at the bottom. Place the {things} in the order of
their numbers, from the {corner} corner. A box with no distances goes {rule}, as drawn.{marks}
{escape(disclaimer(report)) if report.request.options.details else ""}{code}</footer>"""
    return Page(heading, is_wide, rest, more)


def _figure(figure: Figure) -> str:
    caption = f"<b>{escape(figure.caption)}</b> {escape(figure.detail)}"
    return f'<figure class="plan"><figcaption>{caption}</figcaption>{figure.svg}</figure>'


def _layer_list(load: Load) -> str:
    runs = layer_runs(load)
    rows = {
        "Layer, from the bottom": [run.layers for run in runs],
        "Drawing": [run.letters for run in runs],
        "Boxes": [run.boxes for run in runs],
    }
    if load.pads:
        rows["Under it"] = [run.pads for run in runs]
    if load.has_pad_below(len(load.layers)):
        rows["On it"] = [*[""] * (len(runs) - 1), "top pad"]
    lines = (
        f"<tr><th>{name}</th>{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
        for name, cells in rows.items()
    )
    return f'<table class="order">{"".join(lines)}</table>'
