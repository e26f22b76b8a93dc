"""`beamstab section`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from beamstab.cli.common import member_file, output_options, show
from beamstab.cli.status import NOT_MET


@click.command("section")
@member_file
@click.option("--at", metavar="X", help='The station, such as "3 m", if the section varies.')
@click.option("--N", "--n", "N", metavar="FORCE", help='Axial force, compression positive: "500 kN".')
@click.option("--My", "--my", "My", metavar="MOMENT", help='Moment that compresses the top: "120 kNm".')
@click.option("--Mz", "--mz", "Mz", metavar="MOMENT", help="Moment that compresses the +y side.")
@click.option("--B", "--b", "B", metavar="BIMOMENT", help='Bimoment, with the tension B·ω/Iw: "3 kNm2".')
@click.option("--material", metavar="GRADE", help="A grade such as S355, in place of the file's material.")
@click.option("--fy", metavar="STRESS", help="Yield strength, in place of the material's.")
@click.option(
    "--gamma-M0",
    "--gamma-m0",
    "gamma_M0",
    metavar="NUMBER",
    help="Partial factor. Default: [design]'s, or 1.",
)
@click.option(
    "--edition", metavar="2005|2022", help="Class limits of EN 1993-1-1. Default: [design]'s, or 2005."
)
@click.option(
    "--effective",
    metavar="separate|combined",
    help="Class 4 takes a section for each force (default), or one for all.",
)
@click.option("--one-pass", is_flag=True, help="Do not iterate the effective sections.")
@click.option(
    "--geometry",
    metavar="solid|mid-line",
    help="What resists. Default: solid with a depth, fillets or welds, else the mid-line.",
)
@click.option("--interaction", metavar="PAIR", help="Add the plastic diagram of two forces, such as My,B.")
@output_options
def command(file: Path, as_json: bool, plot: Path | None, units: str | None, **options: Any) -> None:
    """Constants, class and resistance of a cross-section.

    FILE needs only [section]. With a yield strength it adds the classes and effective sections, and with
    forces a check, whose failure gives the exit status 1. The file's loads are not used.
    """
    from beamstab.design.cross_section.section import code_warnings, section
    from beamstab.io.section_file import load_parts

    source, material, design = load_parts(file)
    from_file: dict[str, Any] = {"material": material, "gamma_M0": design.gamma_M0, "edition": design.edition}
    from_options = {name: value for name, value in options.items() if value is not None}
    result = section(source, **(from_file | from_options))
    if result.fy:  # A section without a length has not passed its [design] on.
        result = replace(result, warnings=tuple(dict.fromkeys([*result.warnings, *code_warnings(design)])))
    show(result, as_json, plot, units)
    if (result.utilisation or 0) > 1:
        raise SystemExit(NOT_MET)
