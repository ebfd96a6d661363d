"""The load sheet: HTML that needs no other file, and prints on A4 or Letter."""

from html import escape
from typing import NamedTuple

from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.load_text import disclaimer, layer_runs, load_facts, load_title
from pinwheel_catalog.render.pictures.isometric import isometric
from pinwheel_catalog.render.pictures.load_layers import Figure, floor_figure, layer_figures

# 186 × 250 mm lies within the margins of both paper sizes. What would not be readable on the
# first page goes on a second.
_STYLE = """
@page { margin: 11mm }
* { box-sizing: border-box; margin: 0 }
body { font: 9pt/1.3 system-ui, sans-serif; color: #222; background: #fff;
  print-color-adjust: exact; -webkit-print-color-adjust: exact }
main, .more { width: 186mm; margin: auto; display: flex; flex-direction: column; gap: 2.5mm }
main { min-height: 250mm }
.more { break-before: page }
@media screen { main, .more { margin: 8mm auto } }
header { border-bottom: 1.5pt solid; padding-bottom: 1mm; overflow-wrap: anywhere }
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
table { border-collapse: collapse; width: 100% }
th, td { border: 0.5pt solid #bbb; padding: 0.3mm 1mm; text-align: center }
th { text-align: left; white-space: nowrap; width: 1% }
.warning { border-left: 3pt solid #b3261e; background: #fdeceb; padding: 1mm 2mm }
footer { font-size: 7.5pt; color: #555 }
"""
_LAYERS_ON_THE_FIRST_PAGE = 3


class Sheet(NamedTuple):
    """All but the title, so that rows with the same load share the work. `rest` is HTML."""

    heading: str
    is_wide: bool
    rest: str

    def titled(self, title: str | None) -> str:
        header = f"<h1>{escape(title or self.heading)}</h1>"
        header += f"<h2>{escape(self.heading)}</h2>" if title else ""
        main = f"<main{' class=wide' * self.is_wide}>\n<header>{header}</header>\n{self.rest}"
        return html_page(f"Load sheet: {title or self.heading}", _STYLE, main)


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
    plan, layers = report.plan, list(map(_figure, layer_figures(report)))
    facts = "\n".join(
        f"<div><dt>{escape(name)}</dt> <dd>{escape(value)}</dd></div>"
        for name, value in load_facts(report)
    )
    warnings = "\n".join(
        f'<p class="warning"><b>Warning:</b> {escape(each)}</p>' for each in plan.warnings
    )
    # With three layers the stack takes the fourth place beside them, and the figures two columns.
    is_wide, stack = len(layers) > 2, f'<figure class="stack">{isometric(report.load)}</figure>'
    first, later = layers[:_LAYERS_ON_THE_FIRST_PAGE], layers[_LAYERS_ON_THE_FIRST_PAGE:]
    more = f'<section class="layers">{"".join(later)}</section>' if later else ""
    if floor := floor_figure(report):
        more += f'<section class="floor">{_figure(floor)}</section>'
    corner = report.request.options.start_corner
    marks = " A black bar marks each label." * (plan.labels_out is not None)
    rest = f"""{warnings}
<section class="load"><dl class="facts">{facts}</dl>{stack * (not is_wide)}</section>
{_layer_list(report.load)}
<section class="layers">{"".join(first)}{stack * is_wide}</section>
<footer>Layers are seen from above, with the front at the bottom; full ones are centred on the deck.
Place the boxes in the order of their numbers, from the {corner} corner.{marks}
{escape(" ".join([*plan.notes, disclaimer(report)]))}</footer>
</main>{f'<div class="more">{more}</div>' if more else ""}"""
    return Sheet(load_title(report), is_wide, rest)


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
    lines = (
        f"<tr><th>{name}</th>{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
        for name, cells in rows.items()
    )
    return f'<table class="order">{"".join(lines)}</table>'
