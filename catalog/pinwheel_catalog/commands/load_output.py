"""What `stack` and the library's commands do with a load: write its files, and print it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pinwheel_catalog.commands import common
from pinwheel_catalog.commands.options import Format
from pinwheel_catalog.files import check_outputs, check_suffix, write_files
from pinwheel_catalog.loads.request.from_file import names_a_file
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import StackPlacement
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.current_text import verdict
from pinwheel_catalog.render.exports.records import field_names
from pinwheel_catalog.render.library_text import spec_heading
from pinwheel_catalog.render.load_files import LOAD_FILES, export_notes
from pinwheel_catalog.render.terminal.console import note, say
from pinwheel_catalog.render.terminal.load import print_load
from pinwheel_catalog.store.library.file import library_path

if TYPE_CHECKING:
    from pinwheel_catalog.library.keeper import SpecReport


class LoadOutput:
    """A command's files and format. Hopeless targets are refused before any slow work."""

    def __init__(self, given: dict[str, Any], format: Format, inputs: Sequence[Path]) -> None:
        """Take the options that name files out of those that were `given`."""
        paths = {name: given.pop(name, None) for name in LOAD_FILES}
        if paths["sheet"] and paths["sheet"].suffix.lower() == ".pdf":
            paths["pdf"] = paths.pop("sheet")
        self._files = [(path, LOAD_FILES[name]) for name, path in paths.items() if path]
        self._format, self._inputs = format, inputs
        check_outputs([path for path, _ in self._files], inputs=inputs)
        for path, kind in self._files:
            check_suffix(path, kind.suffix)

    def check(self, request: LoadRequest) -> None:
        for _, kind in self._files:
            kind.check(request)

    def deliver(
        self, report: LoadReport, said: Sequence[str] = (), saved: "SpecReport | None" = None
    ) -> None:
        """Write the files, print the load, and then the remarks that have not been `said`."""
        files = self._files
        write_files(
            {path: kind.contents(report, saved) for path, kind in files}, inputs=self._inputs
        )
        for path, _ in files:
            note(f"Wrote {path}", label="")
        if self._format is Format.table:
            if saved:
                say(spec_heading(saved.spec), "bold")
            print_load(report, is_stored=saved is not None)
        else:
            plan = saved.as_plan() if saved else report.with_placements()
            if plan.current:
                note(verdict(report), label="")
            common.print_result(plan, plan.placements, field_names(StackPlacement), self._format)
        common.warn(report.exported.plan.warnings, said=said)
        common.warn([text for _, kind in files for text in kind.warnings(kind.shown(report))])
        notes = [
            *report.exported.plan.notes,
            *(it for _, kind in files for it in kind.notes(report)),
        ]
        if self._format is Format.csv or any(kind.is_export for _, kind in files):
            notes += export_notes(report)
        for each in notes:
            note(each)
        common.note_cut_short(report.plan.cut_short)


def inputs_of(given: Mapping[str, Any], db: Path | None, library: Path | None) -> list[Path]:
    """List the files that no output may replace."""
    layout = [Path(given["layout"])] if names_a_file(given.get("layout")) else []
    return [*common.catalog_files(db), library_path(library), *layout]
