"""serve, token"""

from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, MemoryLimit
from tbstore.commands.output import say

commands = typer.Typer()


@commands.command()
def serve(
    host: Annotated[
        str, typer.Option(metavar="HOST", help="Where to listen. Beyond loopback, everyone needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Another name that the server goes by. Repeatable.")
    ] = None,
    tokens: Annotated[bool, typer.Option("--tokens", help="Ask for tokens on loopback too.")] = False,
    time_limit: Annotated[
        float, typer.Option(min=1, max=86400, metavar="SECONDS", help="For a query or a search.")
    ] = 10,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Open the store in a browser, for several annotators at once."""
    from tbstore.web import app
    from tbstore.web.access import Access

    def ready(address: str) -> None:
        say(f"The workbench is at {address} (Ctrl-C stops it)")

    store = tbstore.open(db, memory_limit=memory_limit)
    app.serve(store, Access(db, host, allow_host or (), tokens), host, port, time_limit, ready)


@commands.command()
def token(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The annotator.")],
    revoke: Annotated[bool, typer.Option("--revoke", help="Take their token away.")] = False,
    db: Db = DEFAULT_DB,
) -> None:
    """Print a new personal token for the workbench, in place of any that the annotator had."""
    from tbstore.web.access import Tokens

    tokens = Tokens(tbstore.open(db).path)
    if revoke:
        tokens.revoke(name)
    else:
        print(tokens.issue(name))
