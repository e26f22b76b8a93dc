"""`beamstab flange`."""

from pathlib import Path
from typing import Any

import click

from beamstab.cli.common import output_options, show


@click.command("flange")
@click.option("--width", required=True, metavar="LENGTH", help="Full width B, from tip to tip.")
@click.option("--thickness", required=True, metavar="LENGTH", help="Thickness t.")
@click.option("--fy", required=True, metavar="STRESS", help="Yield strength.")
@click.option("--E", "E", metavar="STRESS", help="Young's modulus.  [210 GPa]")
@click.option("--nu", metavar="NUMBER", help="Poisson's ratio.  [0.3]")
@click.option("--hardening", metavar="STRESS", help="Plastic modulus after the plateau.  [2000 MPa]")
@click.option("--plateau", metavar="STRAIN", help="Plastic strain of the yield plateau.  [0.5 %]")
@click.option("--plateau-modulus", metavar="STRESS", help="Plastic modulus on the plateau.  [20 MPa]")
@click.option("--twist", metavar="RATE", help="Initial twist per length.  [1 deg/m]")
@click.option("--residual-stress", metavar="STRESS", help="Residual tension at the weld.  [0]")
@click.option("--residual-width", metavar="LENGTH", help="Width of the residual tension.  [6 t]")
@click.option("--limit-hardening", metavar="STRESS", help="Plastic modulus in the yield lines.  [1000 MPa]")
@click.option("--angle", metavar="ANGLE", help="Inclination of the yield lines.  [55 deg]")
@click.option("--core", metavar="LENGTH", help="Make it a cruciform, whose welded centre is this far across.")
@click.option("--length", metavar="LENGTH", help="Length over which strain is measured.  [the buckle's]")
@click.option("--reference-fy", metavar="STRESS", help="Steel for the equal-strength slenderness.  [330 MPa]")
@click.option("--reference-slenderness", metavar="NUMBER", help="Slenderness of its flange.  [0.67]")
@click.option("--reduction-curve", is_flag=True, help="Add χ(λ) of this steel beside Winter's curve.")
@click.option("--slenderness", multiple=True, metavar="NUMBER", help="Add χ at this λ instead. Repeatable.")
@click.option(
    "--shear-stress", multiple=True, metavar="STRESS", help="Give the shear moduli here. Repeatable."
)
@output_options
def command(as_json: bool, plot: Path | None, units: str | None, **options: Any) -> None:
    """Inelastic local buckling of a compressed flange.

    Gives the stress-strain curve, its peak and the ductility. A bare number is in N, mm and rad; or write a
    unit, such as "50 ksi", "0.5 %" or "1 deg/m". Defaults, in brackets, are those of mild steel.

    \b
    Example: beamstab flange --width 100 --thickness 5 --fy 355
    """
    from beamstab.resistance.flange_buckling.flange import flange

    show(flange(**options), as_json, plot, units)
