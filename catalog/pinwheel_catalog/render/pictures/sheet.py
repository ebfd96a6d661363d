"""The load sheet: HTML that needs no other file, and prints on A4 or Letter."""

from base64 import b64encode
from collections.abc import Sequence
from datetime import date
from html import escape
from typing import NamedTuple

from pinwheel_catalog.inputs.units import format_size, packers_unit
from pinwheel_catalog.library.keeper import SpecReport
from pinwheel_catalog.library.library import media_type_of
from pinwheel_catalog.library.results import Spec
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render import sheet_text
from pinwheel_catalog.render.load_text import disclaimer, load_title
from pinwheel_catalog.render.order_text import order_facts
from pinwheel_catalog.render.pictures.isometric import isometric
from pinwheel_catalog.render.pictures.load_layers import Figure, floor_figure, layer_figures
from pinwheel_catalog.render.pictures.pdf import pdf_of
from pinwheel_catalog.render.sheet_text import side_by_side
from pinwheel_catalog.render.stacking_text import layer_runs
from pinwheel_catalog.render.words import Fact

# 186 × 250 mm lies within the margins of both paper sizes. What would not be readable on the
# first page goes on a second. PlutoPrint has no grids, so each picture has a height of its own.
_STYLE = """
@page { margin: 11mm }
* { box-sizing: border-box; margin: 0 }
body { font: 9pt/1.25 system-ui, sans-serif; color: #222; background: #fff;
  print-color-adjust: exact; -webkit-print-color-adjust: exact }
.page, .more { width: 186mm; margin: auto }
.page > *, .more > * { margin-bottom: 2mm }
.more, .page ~ .page { break-before: page }
@media screen { .page, .more { margin: 8mm auto } }
header { border-bottom: 1.5pt solid; padding-bottom: 1mm; overflow: hidden }
.issuer { float: right; max-width: 60mm; margin: 0 0 1mm 4mm; text-align: right }
.issuer img { max-width: 45mm; max-height: 13mm } .issuer b { display: block }
h1 { font-size: 14pt } h2 { font-size: 11pt } .long { font-size: 11pt }
.spec span { margin-right: 3mm }
.void { border: 2pt solid #b3261e; color: #b3261e; padding: 1.5mm; text-align: center;
  font-size: 12pt; font-weight: 700 }
.load, .row { display: flex; break-inside: avoid }
.facts { flex: 0 0 110mm; align-self: center }
.wide .facts { flex: 0 0 91mm; margin-right: 2mm; align-self: flex-start }
.wide .facts, .facts.many { font-size: 8pt }
.facts div { display: flex; padding: 0.7mm 0; border-bottom: 0.5pt solid #ccc }
.wide .facts div, .many div { padding: 0.3mm 0 }
dt { flex: 0 0 8.4em; font-weight: 700 } dd { flex: 1 }
figure { flex: 1; min-width: 0; padding: 0 1mm; break-inside: avoid }
figcaption { text-align: center; font-size: 8pt } figcaption b { display: block; font-size: 10pt }
figure svg { display: block; width: 100%; height: 70mm }
.load svg { height: 80mm }
.wide svg { height: 60mm } .with-floor svg { height: 56mm }
.floor svg { height: 56mm } .page .floor svg { height: 31mm }
.page .floor figcaption b { display: inline }
.with-floor .facts { flex-basis: 128mm; font-size: 7.5pt }
.wide.with-floor .facts { flex-basis: 91mm }
.offsets { font-size: 7.5pt }
table { border-collapse: collapse; width: 100% }
th, td { border: 0.5pt solid #bbb; padding: 0.3mm 1mm; text-align: center }
th { text-align: left; white-space: nowrap; width: 42mm }
.warning { border-left: 3pt solid #b3261e; background: #fdeceb; padding: 1mm 2mm }
.note { border: 1pt solid; padding: 1mm 2mm; font-size: 11pt }
.code { font-size: 6pt } .code, .unbroken { overflow-wrap: anywhere }
footer { font-size: 7.5pt; color: #555 }
"""
_LAYERS_ON_THE_FIRST_PAGE = 3
_OFFSETS_ON_THE_FIRST_PAGE = 1800  # Characters.
_FACTS_IN_LARGE_TYPE = 11
_LONGEST_WORD = 30
_TITLE_IN_LARGE_TYPE = 90  # Characters.


class Page(NamedTuple):
    """One pallet's part of a sheet. `rest` and `more`, which goes on a second page, are HTML."""

    heading: str
    kind: str
    rest: str
    more: str

    def under(self, head: str, mark: str) -> str:
        page = f'<div class="{self.kind}">\n<header>{head}</header>\n{mark}{self.rest}</div>'
        return page + (f'<div class="more">{mark}{self.more}</div>' if self.more else "")


class Sheet(NamedTuple):
    """A sheet without its head, so that rows with the same load can share it."""

    pages: list[Page]
    paper: str
    profile: str | None

    def titled(self, title: str | None, saved: SpecReport | None = None) -> str:
        mark, facts = "", [("Profile", self.profile)] if self.profile else []
        if saved:
            product = " ".join(filter(None, [saved.spec.sku, saved.spec.name]))
            facts = sheet_text.spec_facts(saved.spec) + ([("Title", title)] if title else [])
            title, words = product, sheet_text.mark_of(saved.spec)
            mark = f'<p class="void">{words}</p>' if words else ""
        body = "".join(it.under(_head(title, it.heading, facts, saved), mark) for it in self.pages)
        return html_page(
            f"Load sheet: {title or self.pages[0].heading}", _STYLE, f"<main>{body}</main>"
        )

    def as_file(self, title: str | None, suffix: str, saved: SpecReport | None = None) -> bytes:
        page = self.titled(title, saved).encode(errors="backslashreplace")
        return pdf_of(page.decode(), self.paper) if suffix == ".pdf" else page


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


def load_sheet(report: LoadReport, suffix: str, saved: SpecReport | None = None) -> bytes:
    return sheet_of(report, saved and saved.spec).as_file(report.plan.title, suffix, saved)


def sheet_of(report: LoadReport, spec: Spec | None = None) -> Sheet:
    """Lay out a load's sheet.

    An order's last pallet has its own page, the only one if none is full.
    """
    order, last, request = report.plan.order, report.on_last_pallet, report.request
    pages = [_page(report, spec)] if order is None or order.full_pallets or not last else []
    if last:
        pages.append(_page(last, spec, is_last=True, of_the_order=None if pages else report))
    usual_paper = "Letter" if packers_unit(request.unit) == "in" else "A4"
    return Sheet(pages, request.options.paper or usual_paper, report.plan.profile)


def _text(typed: str) -> str:
    """Escape a user's text. Only a very long word may be cut, as PlutoPrint would cut any."""
    is_unbroken = any(len(word) > _LONGEST_WORD for word in typed.split())
    return f'<span class="unbroken">{escape(typed)}</span>' if is_unbroken else escape(typed)


def _head(title: str | None, heading: str, facts: list[Fact], saved: SpecReport | None) -> str:
    issuer = ""
    if saved and (company := saved.company):
        if company.logo:
            source = f"data:{media_type_of(company.logo)};base64,{b64encode(company.logo).decode()}"
            issuer = f'<img src="{source}" alt="">'
        issuer += f"<b>{_text(company.name)}</b>"
    if not saved:  # A spec has its revision's date.
        issuer = f"<time>{date.today().isoformat()}</time>"
    size = ' class="long"' if len(title or heading) > _TITLE_IN_LARGE_TYPE else ""
    named = " ".join(f"<span><b>{name}</b> {_text(value)}</span>" for name, value in facts)
    return (
        f'<div class="issuer">{issuer}</div><h1{size}>{_text(title or heading)}</h1>'
        + (f"<h2>{escape(heading)}</h2>" if title else "")
        + (f'<p class="spec">{named}</p>' if named else "")
    )


def _contents(
    report: LoadReport, spec: Spec | None, is_last: bool, of_the_order: LoadReport | None
) -> tuple[list[Fact], list[Figure]]:
    """Return a page's figures and its layers' drawings, in both units if that is asked for."""

    def facts_of(load: LoadReport, order: LoadReport | None) -> list[Fact]:
        ordered = order_facts(order, for_a_packer=True) if order else ()
        return [*dict([*sheet_text.sheet_facts(load, spec, is_last=is_last), *ordered]).items()]

    facts = facts_of(report, of_the_order)
    if not report.request.options.both_units:
        return facts, layer_figures(report)
    other = sheet_text.in_other_units(report)
    theirs = dict(facts_of(other, of_the_order and sheet_text.in_other_units(of_the_order)))
    drawn = zip(layer_figures(report, other.request.unit), layer_figures(other), strict=True)
    return [(name, side_by_side(text, theirs[name])) for name, text in facts], [
        Figure(
            side_by_side(one.caption, two.caption),
            side_by_side(one.detail, two.detail),
            one.svg,
            f"{one.offsets} {two.offsets}".strip(),
        )
        for one, two in drawn
    ]


def _page(
    report: LoadReport,
    spec: Spec | None,
    *,
    is_last: bool = False,
    of_the_order: LoadReport | None = None,
) -> Page:
    plan, (facts, drawn) = report.plan, _contents(report, spec, is_last, of_the_order)
    layers = list(map(_figure, drawn))
    warnings = "\n".join(
        f'<p class="warning"><b>Warning:</b> {escape(each)}</p>'
        for each in sheet_text.readers_warnings(report)
    )
    if plan.note:
        warnings = f'<p class="note"><b>Note:</b> {_text(plan.note)}</p>{warnings}'
    # With three layers the stack takes the fourth place beside them, and the figures two columns.
    picture = isometric(report.load, name=f"of-{plan.boxes}")
    is_wide, stack = len(layers) > 2, f'<figure class="stack">{picture}</figure>'
    half = (len(facts) + 1) // 2
    top = _facts(facts[:half]) + _facts(facts[half:]) if is_wide else _facts(facts) + stack
    first, later = layers[:_LAYERS_ON_THE_FIRST_PAGE], layers[_LAYERS_ON_THE_FIRST_PAGE:]
    more, floor = _in_rows(later) if later else "", floor_figure(report)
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
    rest = f"""{warnings}
<section class="load">{top}</section>
{_layer_list(report.load)}
{_in_rows([*first, stack] if is_wide else first)}
{extras}
{_footer(report)}"""
    kind = "page" + " wide" * is_wide + " with-floor" * bool(floor and extras)
    return Page(f"{'Last pallet: ' * is_last}{load_title(report)}", kind, rest, more)


def _facts(facts: Sequence[Fact]) -> str:
    rows = (f"<div><dt>{escape(name)}</dt> <dd>{escape(text)}</dd></div>" for name, text in facts)
    size = " many" if len(facts) > _FACTS_IN_LARGE_TYPE else ""
    return f'<dl class="facts{size}">{"".join(rows)}</dl>'


def _in_rows(figures: Sequence[str]) -> str:
    pairs = ("".join(figures[at : at + 2]) for at in range(0, len(figures), 2))
    rows = "".join(f'<div class="row">{each}</div>' for each in pairs)
    return f'<section class="layers">{rows}</section>'


def _footer(report: LoadReport) -> str:
    plan, options = report.plan, report.request.options
    rule = "against its neighbours or the deck's edge"
    if options.gap:
        rule = f"{format_size(options.gap, unit=report.request.unit)} from its neighbours"
    things = "boxes" if options.grip == 1 else "picks"
    start = "" if report.load.first.kept else f", from the {options.start_corner} corner"
    marks = " A black bar marks each label." if plan.labels_out is not None else ""
    code = f'<p class="code">Layout code: {escape(plan.layout)}</p>' if plan.layout else ""
    return f"""<footer>Layers are seen from above, with the front at the bottom. Place the {things}
in the order of their numbers{start}. A box with no distances goes {rule}, as drawn.{marks}
{escape(disclaimer(report)) if options.details else ""}{code}</footer>"""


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
