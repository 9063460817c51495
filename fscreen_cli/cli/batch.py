"""`fscreen batch`."""

from typing import Annotated

import typer

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.cli.flags import Decimal, Encoding, Shared, command, switch


@command
def batch(
    paths: Annotated[
        list[str],
        typer.Argument(metavar="PATH...", show_default=False, help="Files or folders; - is stdin."),
    ],
    *,
    extract: Annotated[
        bool, switch("--extract", "Print what was read as YAML, to correct and run again.")
    ] = False,
    shared: Shared,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> int:
    """Many analyses, from files, spreadsheets or manuscripts.

    Reads YAML, JSON, CSV, TSV, XLSX, XLS, ODS, Markdown, LaTeX, HTML, JATS XML, DOCX and saved
    regression output. A bad analysis is reported and costs no other.

    \b
    Examples, from fscreen's folder:
      fscreen batch examples/keil2023.yaml
      fscreen batch examples/groups.csv --p-only --format csv
      fscreen batch examples/manuscript.md --extract
    """
    from fscreen_cli.cli import audit
    from fscreen_cli.readers.inputs import expand

    if extract and (shared.format or shared.json or shared.plot):
        raise InputError("--extract prints YAML, so leave out --format, --json and --plot.")
    how = audit.reading(encoding, decimal)
    files = expand(paths, how)
    run = audit.Audit(shared, files)
    if extract:
        return run.extract(audit.read_files(files, how))
    run.form()  # a bad --output extension should not wait for the files to be read
    return run.many(audit.read_files(files, how))
