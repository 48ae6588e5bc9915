"""Send a query's rows to the screen, or to a file that appears only once it is whole."""

from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer
from duckdb import CaseExpression, ConstantExpression, DuckDBPyRelation, FunctionExpression, SQLExpression

from tbstore.api import Store
from tbstore.commands.output import Format, print_rows, say
from tbstore.commands.reading import fetched, run_stoppably
from tbstore.files import Target
from tbstore.formats.sheets import FORMULA, NUMBER, guarded
from tbstore.store.database import Database
from tbstore.store.user_sql import bits_as_text

Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write the rows to a .parquet, .csv, .tsv or .json file."),
]
Force = Annotated[bool, typer.Option("--force", help="Let --output replace a file.")]

_BATCH_ROWS = 100_000


def deliver(
    store: Store, ask: Callable[[Database], DuckDBPyRelation], format: Format, output: Path | None, force: bool
) -> None:
    """Not through the methods of `Store`: rows go straight to the screen, without the time that loading Arrow takes."""
    if output is None:
        # A pager may hold up the printing for long, so the store is let go of first.
        print_rows(*run_stoppably(store._connect(), lambda database: fetched(ask(database))), format)
        return
    kind = _kind(output, format)
    with Target(output, store.path, force).draft() as draft:
        run_stoppably(store._connect(), lambda database: _write(ask(database), draft, kind))
    say(f"Wrote {output}.")


def _kind(output: Path, format: Format) -> str:
    suffix = output.suffix.lower().removeprefix(".")
    if suffix in ("parquet", "csv", "tsv", "json"):
        if format not in (Format.TABLE, suffix):
            raise typer.BadParameter(f"--format {format} does not suit a file called {output.name}")
        return suffix
    if format is Format.TABLE:
        raise typer.BadParameter("--output needs a name that ends in .parquet, .csv, .tsv or .json, or else --format")
    return format


def _guarded(result: DuckDBPyRelation) -> DuckDBPyRelation:
    """Does to every cell and name what `guarded` does."""
    columns = []
    for place, (name, kind) in enumerate(zip(result.limit(0).columns, result.types, strict=True), 1):
        cell = SQLExpression(f"#{place}")
        if not kind.id.endswith(("int", "integer", "decimal", "boolean")):
            cell = SQLExpression(f"#{place}::VARCHAR")
            is_formula = FunctionExpression("regexp_matches", cell, ConstantExpression(f"^(?:{FORMULA})"))
            is_number = FunctionExpression("regexp_full_match", cell, ConstantExpression(NUMBER))
            marked = FunctionExpression("concat", ConstantExpression("'"), cell)
            cell = CaseExpression(is_formula & ~is_number, marked).otherwise(cell)
        columns.append(cell.alias(guarded(name)))
    return result.select(*columns)


def _write(result: DuckDBPyRelation, path: Path, kind: str) -> None:
    if kind == "csv":
        _guarded(result).to_csv(str(path), header=True, use_tmp_file=False)
        return
    import pyarrow as pa

    names = result.limit(0).columns  # without doubles
    batches = bits_as_text(result).to_arrow_reader(_BATCH_ROWS)
    if kind == "parquet":
        from pyarrow import parquet

        # DuckDB's own writer would turn exact counts of analyses into doubles.
        schema = pa.schema(field.with_name(name) for field, name in zip(batches.schema, names, strict=True))
        with parquet.ParquetWriter(path, schema, compression="zstd") as writer:
            for batch in batches:
                writer.write_batch(batch.rename_columns(names))
        return
    rows = (row for batch in batches for row in zip(*(column.to_pylist() for column in batch.columns), strict=True))
    with path.open("w", encoding="utf-8", newline="") as stream, redirect_stdout(stream):
        print_rows(result.columns, rows, Format(kind))
