"""One table or figure of a report, as a file."""

from analyses.display.blocks import Chart, Flow, Forest, Table
from analyses.report.document.marks import Mark
from analyses.results import Results
from monitoring.access.rules import Hidden

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml",
    "png": "image/png",
}


def file_of(results: Results, output_id: str, place: int, ending: str) -> bytes:
    """Raises `Hidden` if there is no such block, or if it cannot take that form."""
    from analyses.report.figures import image
    from analyses.report.spreadsheet import table_csv, table_xlsx

    output = next((each for each in [*results.front, *results.outputs] if each.id == output_id), None)
    if output is None or place >= len(output.blocks):
        raise Hidden
    match output.blocks[place], ending:
        case Table() | Forest() as table, "csv":
            return table_csv(results, output, table)
        case Table() | Forest() as table, "xlsx":
            return table_xlsx(results, output, table)
        case Chart() | Forest() | Flow() as figure, "svg" | "png":
            titled = figure.model_copy(update={"title": figure.title or output.title})
            return image(titled, "svg" if ending == "svg" else "png", _mark(results))
    raise Hidden


def _mark(results: Results) -> str:
    mark = Mark.of(results)
    return " · ".join(filter(None, [mark.label, mark.watermark, "Simulated data" if results.simulated else ""]))
