"""The interactive prompt of `sql`. It opens the store for each query, so that others can write in between."""

import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import duckdb
from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.output import create_output

from tbstore.api import Store
from tbstore.commands.output import Format, note, print_rows, printable, say
from tbstore.commands.reading import fetched, run_stoppably
from tbstore.errors import Error
from tbstore.store import views
from tbstore.store.database import Database
from tbstore.store.hints import near_names
from tbstore.store.sql_files import definitions
from tbstore.store.user_sql import parameter_names, run_query

_MOST_ROWS = 1000
_COMMANDS = {
    ".views": "list the views and macros",
    ".describe": "NAME: say what a view's columns mean",
    ".format": "table|json|tsv|csv: how to print rows",
    ".help": "show this",
    ".quit": "leave, as Ctrl-D does",
}
_KEYWORDS = (
    "SELECT FROM WHERE GROUP ORDER HAVING LIMIT JOIN LEFT USING DISTINCT WITH UNION BETWEEN LIKE ILIKE NULL EXISTS"
    " CASE WHEN THEN ELSE DESC FILTER OVER PARTITION QUALIFY DESCRIBE SUMMARIZE EXPLAIN"
)


class Names(Completer):
    """Completes views, macros and keywords; and columns, those of the views in the query if it names any."""

    def __init__(self, columns: Mapping[str, list[str]], macros: Mapping[str, str]) -> None:
        self.columns, self.macros = columns, macros

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        begun = re.split(r"\W", before)[-1]
        if re.fullmatch(r"\.\w*", before):
            begun, names = before, list(_COMMANDS)
        elif before.startswith(".format"):
            names = list(Format)
        elif re.search(r"(\bfrom|\bjoin|describe|summarize)\s+\w*$", before, re.IGNORECASE):
            names = [*self.columns, *self.macros]
        else:
            words = set(re.findall(r"\w+", document.text.lower()))
            in_reach = [view for view in self.columns if view in words] or self.columns
            names = sorted({column for view in in_reach for column in self.columns[view]})
            names += [*self.columns, *self.macros, *(_KEYWORDS if begun.isupper() else _KEYWORDS.lower()).split()]
        for name in dict.fromkeys(names):
            if name.lower().startswith(begun.lower()):
                yield Completion(name, -len(begun))


def split_statements(text: str) -> tuple[list[str], str]:
    """The statements that a semicolon ends, and what follows them. One in a string or comment ends nothing."""
    utf8, start, begun = text.encode(errors="replace"), 0, False
    ended = []
    for place, kind in duckdb.tokenize(utf8.decode()):  # it counts bytes
        if utf8[place : place + 1] == b";":
            ended += [utf8[start:place].decode()] if begun else []
            start, begun = place + 1, False
        elif kind.name != "comment":
            begun = True
    return ended, utf8[start:].decode() if begun else ""


class Prompt:
    def __init__(self, store: Store, format: Format, parameters: Mapping[str, object]) -> None:
        self._store, self._format, self._parameters = store, format, parameters
        columns = defaultdict(list)
        with store._connect() as database:
            for view, column in database.run("public_columns"):
                columns[view].append(column)
            self.names = Names(columns, dict(database.run("public_macros")))

    def run(self) -> None:
        session: PromptSession[str] = PromptSession(
            "tbstore> ",
            history=_history(),
            completer=self.names,
            complete_while_typing=False,
            multiline=Condition(lambda: _is_unfinished(get_app().current_buffer.text)),
            prompt_continuation="    ...> ",
            output=create_output(sys.stderr),  # only rows go to standard output
        )
        say(f"{self._store.path}, for reading. End a query with a semicolon; Tab completes; .help says more.")
        while True:
            try:
                text = session.prompt()
            except KeyboardInterrupt:
                continue
            except EOFError:
                return
            if text.strip().rstrip(";").lower() in (".quit", ".exit", ".q", "quit", "exit"):
                return
            self.answer(text)

    def answer(self, text: str) -> None:
        try:
            if text.lstrip().startswith("."):
                self._command(*text.strip().rstrip(";").split())
            else:
                ended, rest = split_statements(text)
                for query in filter(None, [*ended, rest]):
                    self._query(query.strip())
        except Error as error:
            say(f"error: {error}")
        except KeyboardInterrupt:
            say("interrupted")
        sys.stdout.flush()

    def _query(self, query: str) -> None:
        def ask(database: Database) -> duckdb.DuckDBPyRelation:
            used = parameter_names(database, query) & self._parameters.keys()
            return run_query(database, query, {name: self._parameters[name] for name in used})

        limit = _MOST_ROWS + 1 if self._format is Format.TABLE else None
        columns, rows = run_stoppably(self._store._connect(), lambda database: fetched(ask(database), limit))
        is_cut = len(rows) == limit
        print_rows(columns, rows[:-1] if is_cut else rows, self._format)
        if is_cut:
            say(f"These are the first {_MOST_ROWS:,} rows; '.format tsv' prints all.")

    def _command(self, command: str, *arguments: str) -> None:
        columns, macros = self.names.columns, self.names.macros
        match command.lower(), [argument.lower() for argument in arguments]:
            case ".views" | ".tables", []:
                shown = {name: name for name in columns} | {name: f"{name}({macros[name]})" for name in macros}
                rows = ([shown[name], _documentation(name).summary] for name in shown)
                print_rows(["name", "meaning"], rows, self._format)
            case ".describe" | ".schema", [name]:
                if name not in columns and name not in macros:
                    near = near_names(name, [*columns, *macros])
                    hint = f"did you mean {' or '.join(near)}?" if near else ".views lists them"
                    raise Error(f"there is no view or macro {name!r}; {hint}")
                summary, meanings = _documentation(name)
                print(printable(f"{name}({macros[name]}): {summary}" if name in macros else summary))
                if name in columns:
                    print_rows(["column", "meaning"], ([c, meanings.get(c)] for c in columns[name]), self._format)
            case ".format", [name] if name in list(Format):
                self._format = Format(name)
            case _:
                say("\n".join(f"{name:<10} {meaning}" for name, meaning in _COMMANDS.items()))


def _documentation(name: str) -> views.Documentation:
    return views.documentation(name) if name in definitions() else views.Documentation("", {})


def _is_unfinished(text: str) -> bool:
    is_command = text.lstrip().startswith(".") or text.strip().lower() in ("quit", "exit")
    return not is_command and bool(split_statements(text)[1])


def _history() -> History:
    try:
        path = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state") / "tbstore" / "sql_history"
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except (OSError, RuntimeError) as error:
        note(f"the history will not be kept: {error}")
        return InMemoryHistory()
    return FileHistory(path)
