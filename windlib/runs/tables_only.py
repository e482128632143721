"""The site report's tables and warnings with no kernel, figure or page, for large batches."""

from typing import Any

from windlib._utils.caught import caught_warnings
from windlib.errors import InputError
from windlib.records import dropped_rows
from windlib.runs import inputs
from windlib.runs.plans import Plan
from windlib.runs.settings import new_manifest
from windlib.runs.tables import table_bytes
from windlib.site import analyse_site


def execute(planned: Plan) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The files and the record of a run of the site report, as far as they need no notebook."""
    settings = planned.settings
    if not planned.data:
        raise InputError("A run of tables alone needs data: give a station's file.")
    with caught_warnings() as caught:
        record = inputs.record(settings)
    report = analyse_site(record, **inputs.arguments(analyse_site, settings))

    tables, basis = dict(report.tables), inputs.basis(settings)
    dropped = dropped_rows(record)
    if len(dropped):
        tables["dropped_rows"] = dropped
    files = {f"{name}.csv": table_bytes(table, basis) for name, table in tables.items()}
    warnings = [*(str(each.message) for each in caught), *report.warnings]
    manifest = new_manifest(planned.name, settings, list(dict.fromkeys(warnings)), report.summary)
    return files, manifest | {"basis": basis}
