"""The working of a design criterion, as in a hand calculation: each symbol, its value, its formula and its numbers."""

import re

from beamstab.design.result import Criterion, Step
from beamstab.output.sheet import Line, Lines, Value, Words

_SYMBOL = re.compile(r"([A-Za-z]\w*)", re.ASCII)
_GREEK_NAMES = "alpha beta gamma delta epsilon eta theta lambda nu rho sigma tau phi Phi chi psi omega Omega"
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεηθλνρστφΦχψωΩ", strict=True))

_RATIOS = {"Lc_r": "Lc/r", "a_h": "(a/h)", "Iyc_Iy": "Iyc/Iy", "Iyf_Iy": "Iyf/Iy"}


def _typeset(symbol: str) -> str:
    """Writes "chi_LT_mod" as "χ_LT,mod", and "cos_alpha" as "cos α"."""
    if symbol in _RATIOS:
        return _RATIOS[symbol]
    base, *subscripts = (_GREEK.get(part, part) for part in symbol.split("_"))
    if not subscripts:
        return base
    separator = " " if base == "cos" else "_"
    return base + separator + ",".join(subscripts)


def _substituted(formula: str, known: dict[str, Step]) -> Words:
    """The formula with the value of each known symbol. A value with a unit is bracketed before a power."""
    parts = _SYMBOL.split(formula)
    words: Words = []
    for k, part in enumerate(parts):
        if part not in known:
            words.append(part.replace("·", " · "))
            continue
        step = known[part]
        value = Value(step.value, step.kind, 4)
        if step.kind and parts[k + 1].startswith(("²", "³")):
            words += ["(", value, ")"]
        else:
            words.append(value)
    return words


def working(criterion: Criterion) -> Lines:
    """A line for each step of the criterion. One that only repeats a value, or works out a zero, has none."""
    lines = []
    known: dict[str, Step] = {}
    for step in criterion.steps:
        is_idle = known.get(step.symbol) == step or (step.formula and not step.value)
        if is_idle and step is not criterion.steps[-1]:
            known[step.symbol] = step
            continue
        note: Words = []
        if step.formula:
            note += ["= ", _SYMBOL.sub(lambda match: _typeset(match[1]), step.formula)]
            # A formula that is a lone symbol, or has none, would only be repeated by its numbers.
            if step.formula not in known and _SYMBOL.search(step.formula):
                note += [" = ", *_substituted(step.formula, known)]
            if step.note:
                note.append("; ")
        note.append(step.note)
        lines.append(Line(_typeset(step.symbol), Value(step.value, step.kind, 4), note))
        known[step.symbol] = step
    return Lines(f"{criterion.name.capitalize()}: {criterion.clause}", lines)
