"""Write the files of an [incr tsdb()] profile: `relations`, and one file for each table."""

from collections.abc import Mapping, Sequence
from pathlib import Path

Row = Mapping[str, object]

# The standard columns, in the standard order. `#` marks an integer, `!` an integer key and `~` a date.
_COLUMNS = {
    "item": """!i-id i-origin i-register i-format #i-difficulty i-category i-input i-tokens i-gloss i-translation
        #i-wf #i-length i-comment i-author ~i-date""",
    "run": """!run-id run-comment platform #protocol tsdb application environment grammar #avms #sorts #templates
        #lexicon #lrules #rules user host os ~start ~end #items status""",
    "parse": """!parse-id !run-id !i-id #ninputs p-input #ntokens p-tokens #readings #first #total #tcpu #tgc #treal
        #words #l-stasks #p-ctasks #p-ftasks #p-etasks #p-stasks #aedges #pedges #raedges #rpedges #tedges #eedges
        #ledges #sedges #redges #unifications #copies #conses #symbols #others #gcs #i-load #a-load ~date error
        comment""",
    "result": """!parse-id #result-id #time #r-ctasks #r-ftasks #r-etasks #r-stasks #size #r-aedges #r-pedges
        derivation surface tree mrs flags""",
    "edge": "!e-id !parse-id e-label #e-type #e-status #e-start #e-end e-score e-daughters e-parents e-alternates",
    "tree": "!parse-id #t-version !t-active #t-confidence t-author ~t-start ~t-end t-comment",
    "decision": "!parse-id #t-version #d-state #d-type d-key d-value #d-start #d-end ~d-date",
    "preference": "!parse-id #t-version #result-id",
}
_TYPES = {"#": ":integer", "!": ":integer :key", "~": ":date"}
SCHEMA = {
    table: {column.lstrip("#!~"): _TYPES.get(column[0], ":string") for column in columns.split()}
    for table, columns in _COLUMNS.items()
}


def write_tables(folder: Path, tables: Mapping[str, Sequence[Row]]) -> None:
    """Write a profile. A table that is left out is empty, and a column that is left out is unknown."""
    folder.mkdir(parents=True, exist_ok=True)
    relations = []
    for table, columns in SCHEMA.items():
        relations.append(f"{table}:\n" + "".join(f"  {name} {kind}\n" for name, kind in columns.items()))
        unknown = {name: "-1" if kind.startswith(":integer") else "" for name, kind in columns.items()}
        lines = ["@".join(map(_field, (unknown | dict(row)).values())) + "\n" for row in tables.get(table, ())]
        (folder / table).write_text("".join(lines), encoding="utf-8", newline="\n")
    (folder / "relations").write_text("\n".join(relations), encoding="utf-8", newline="\n")


def _field(value: object) -> str:
    if not isinstance(value, str):
        return str(value)
    return value.replace("\\", "\\\\").replace("@", "\\s").replace("\n", "\\n")
