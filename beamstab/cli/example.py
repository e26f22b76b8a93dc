"""`beamstab example`."""

import click


@click.command("example")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the packaged examples, or print one.

    To start from one: beamstab example tapered-beam > beam.toml
    """
    from beamstab.io.member_file import example_text, examples

    if name is not None:
        click.echo(example_text(name), nl=False)
        return
    width = max(map(len, examples())) + 2
    for example, text in examples().items():
        title = text.splitlines()[0].removeprefix("# ")
        click.echo(f"{example:{width}}{title}")
