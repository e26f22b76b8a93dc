"""AISC 360 as a `DesignCode`: the choice of the route, the search for the load factor, and the warnings."""

import math
from collections.abc import Iterator

from beamstab.analysis.distortional.comparison import not_compared, refuse_unseen_buckling
from beamstab.beam import input_warnings
from beamstab.beam.mechanisms import refuse_in_plane_mechanism
from beamstab.design.aisc360 import scope
from beamstab.design.aisc360.bracing import Bracing
from beamstab.design.aisc360.limit_states import Assessment, LimitStates
from beamstab.design.aisc360.proportions import disproportion
from beamstab.design.aisc360.routes import Layout
from beamstab.design.aisc360.settings import AiscSettings
from beamstab.design.bearings import bearing_warnings
from beamstab.design.braces import BraceAnalysis
from beamstab.design.critical_factor import finite
from beamstab.design.demand import Demand
from beamstab.design.limit_search import NOTHING_TO_FACTOR
from beamstab.design.result import Brace, Check
from beamstab.design.working import verdict, worst
from beamstab.errors import InputError
from beamstab.model.design_options import CHAPTER_F, DESIGN_GUIDE, Design
from beamstab.model.member import Member
from beamstab.notices import Notice


def _soft_braces(braces: tuple[Brace, ...]) -> Iterator[Notice]:
    """The warning of springs that are less stiff than Appendix 6 asks."""
    soft = [
        brace.restraint
        for brace in braces
        if brace.stiffness is not None
        and brace.required_strength is not None
        and brace.stiffness < (math.inf if brace.required_stiffness is None else brace.required_stiffness)
    ]
    if soft:
        text = (
            f"Appendix 6 asks for more stiffness than {input_warnings.listed('restraints', sorted(set(soft)))} "
            "can give. The strengths rest on the springs as they are, without the appendix's margin on stiffness."
        )
        yield Notice("brace-too-soft", text)


class Specification:
    """The rules of AISC 360-22 or 360-16 for one check. `fitted` is an option of the Eurocode, and is refused."""

    deflection_clause = "L2"

    def __init__(self, design: Design, fitted: bool) -> None:
        if fitted:
            raise InputError(
                f"fitted is an option of the Eurocode's hand method, not of {design.code}. Omit it."
            )
        self.settings = AiscSettings(design)
        self.settings.take("code", "", "")
        self._layout: Layout | None = None
        self._no_flexible_web = ""

    def adopt(self, member: Member) -> Member:
        """The member with the standard's E. Raises an InputError for a section that the rules do not cover."""
        scope.refuse_out_of_scope(member)
        adopted = scope.with_standard_modulus(member)
        if adopted is not member:
            text = (
                "The check takes the standard's E of 29 000 ksi, which is 5 % below the default of the other commands. "
                'Give material.E, or a grade such as "A992", to have the same in all.'
            )
            self.settings.warn(Notice("standard-modulus", text))
        return adopted

    def _layout_of(self, demand: Demand) -> Layout:
        if self._layout is None:
            refuse_in_plane_mechanism(demand.member)
            self._layout = Layout(demand)
        return self._layout

    def choose_method(self, demand: Demand) -> str:
        """The user's route, or else the one that suits the member. Raises an InputError if the user's does not."""
        layout = self._layout_of(demand)
        scope.refuse_torsion(demand)
        objection = next(layout.beyond_chapter_f(), "")
        partial = next(layout.partial_restraints(), "")
        if objection or partial:
            method = self.settings.take("method", DESIGN_GUIDE, objection or partial)
        else:
            method = self.settings.take("method", CHAPTER_F, "the member is prismatic, between rigid braces")
        if method == CHAPTER_F and objection:
            raise InputError(
                f"Chapter F is for a prismatic member between rigid braces, but {objection}. "
                f"Use --method {DESIGN_GUIDE}."
            )
        if method == CHAPTER_F and partial:
            text = f"Chapter F's unbraced lengths pass over every partial restraint: {partial}."
            self.settings.warn(Notice("partial-restraints-unused", text))
        return method

    def _warn_of_web(self, states: LimitStates, shown: Assessment, method: str) -> None:
        """Warns that a flexible web is notably lower than rigid sections, or that it gave no factor."""
        demand = states.demand
        consequences = []
        if demand.member.design.model == "vlasov":
            consequences.append('The check does not use it, and may be unsafe. Leave out model = "vlasov".')
        elif method == DESIGN_GUIDE:
            consequences.append("The check allows for it.")
        else:
            if shown.required.Mx.any():
                consequences.append("Flexure allows for it, where it is below Chapter F's own.")
            if shown.required.column and states.rigid_column:
                consequences.append("In compression between full braces, E7's effective area stands for it.")
            elif shown.required.column:
                consequences.append("Compression allows for it.")
        critical = demand.critical
        if critical.web.matters(critical.rigid(1.0)):
            self.settings.warn(*critical.on_factored_loads.warnings(" ".join(consequences)))
        for part in demand.parts:
            if part.web.reason:
                refuse_unseen_buckling(demand.member, part.web, part.rigid(1.0))
                self._no_flexible_web = part.web.reason
                self.settings.warn(not_compared(part.web.reason))

    def _warn_of_input(self, states: LimitStates, shown: Assessment) -> None:
        demand, settings = states.demand, self.settings
        member = demand.member
        settings.warn(*input_warnings.assumptions(member), *demand.critical.warnings)
        if member.imperfection:
            text = "[imperfection] plays no part in the strengths: the standard's curves hold their own."
            settings.warn(Notice("idle-imperfection", text))
        forces = demand.concentrated_forces(1.0)
        bare = [force for force in forces if not states.concentrated.is_stiffened(force)]
        governing = worst(shown.criteria)
        # Sidesway does not depend on the length of the bearing.
        on_bearing = governing.x if governing.clause in ("J10.2", "J10.3") else None
        settings.warn(*bearing_warnings(member, bare, on_bearing, settings))

    def check(self, demand: Demand, method: str) -> Check:
        """The criteria under the loads as given, their verdict, and the load factor at which they are just met."""
        settings, layout = self.settings, self._layout_of(demand)
        states = LimitStates(layout, method, settings)
        factor, shown_factor = demand.limit(lambda at: states.at(at).utilisation)
        shown = states.at(shown_factor)
        if not shown.criteria:
            raise InputError(NOTHING_TO_FACTOR)
        self._warn_of_web(states, shown, method)
        self._warn_of_input(states, shown)
        scope.record_material(states.shapes, settings)

        criteria = shown.criteria
        exceeded = disproportion(states.web, shown.required.Mx)
        if exceeded:
            criteria = [*criteria, exceeded]
            factor = 0.0
            text = "The section breaks a limit of F13.2 on its proportions, under any load, so the load factor is zero."
            settings.warn(Notice("out-of-proportion", text))
        braces = tuple(Bracing(states.shapes, layout.holds, shown.required, settings).braces())
        if method == DESIGN_GUIDE or shown.required.column:  # Chapter F's lengths count no spring.
            settings.warn(*_soft_braces(braces))
        critical = demand.critical.on_factored_loads
        return Check(
            method=method,
            load_factor=factor,
            critical_factor=finite(critical.rigid or None),
            flexible_web_factor=finite(critical.flexible),
            segments=states.route.moment_factors(shown.required),
            _braces=(BraceAnalysis(demand.member, braces, settings.alpha),),
            **verdict(criteria, shown.stations),
        )

    def not_checked(self, demand: Demand, result: Check) -> Iterator[str]:
        """What the rules leave out of this result, in sentences."""
        return scope.not_checked(demand.member, self._no_flexible_web)
