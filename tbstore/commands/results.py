"""Send a query's rows to the screen, or to a file that appears only once it is whole."""

import os
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer
from duckdb import CaseExpression, ConstantExpression, DuckDBPyRelation, FunctionExpression, SQLExpression

from tbstore.banks.opening import Backend
from tbstore.commands.output import Format, print_rows, say
from tbstore.commands.reading import fetched, reading
from tbstore.errors import Error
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
    db: Path,
    ask: Callable[[Database], DuckDBPyRelation],
    format: Format,
    output: Path | None,
    force: bool,
    engine: Backend | None = None,
) -> None:
    """Not through `Store`: rows go straight to the screen, without the time that loading Arrow takes."""
    if output is not None:
        kind = _kind(output, format)
        _check_target(output, db, force)
        reading(db, lambda database: _write_whole(ask(database), output, kind), engine)
        say(f"Wrote {output}.")
        return
    # A pager may hold up the printing for long, so the store is let go of first.
    print_rows(*reading(db, lambda database: fetched(ask(database)), engine), format)


def _kind(output: Path, format: Format) -> str:
    suffix = output.suffix.lower().removeprefix(".")
    if suffix in ("parquet", "csv", "tsv", "json"):
        if format not in (Format.TABLE, suffix):
            raise typer.BadParameter(f"--format {format} does not suit a file called {output.name}")
        return suffix
    if format is Format.TABLE:
        raise typer.BadParameter("--output needs a name that ends in .parquet, .csv, .tsv or .json, or else --format")
    return format


def _check_target(output: Path, db: Path, force: bool) -> None:
    is_log = os.path.realpath(output) == os.path.realpath(db) + ".wal"
    if is_log or (output.exists() and db.exists() and output.samefile(db)):
        raise Error(f"{output} is the store itself, which --output never replaces")
    if output.exists() and not output.is_file():
        raise Error(f"{output} is not an ordinary file; without --output, the rows go to standard output")
    if output.exists() and not force:
        raise Error(f"{output} already exists; --force replaces it")
    if not output.parent.is_dir():
        raise Error(f"there is no folder {output.parent}")


def _write_whole(result: DuckDBPyRelation, output: Path, kind: str) -> None:
    target = Path(os.path.realpath(output))
    draft = target.with_name(f".tbstore.{os.getpid()}.new")
    try:
        draft.touch()
        _write(result, draft, kind)
        draft.replace(target)
    except OSError as error:
        # Arrow reports a query that fails halfway as an OSError too.
        raise Error(f"cannot write {output}: {error.strerror or error}") from None
    finally:
        if draft.exists():
            draft.unlink()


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
