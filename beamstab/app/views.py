"""The views under the headlines. Only the one in view has its analysis run."""

from nicegui import ui

from beamstab.app import jobs
from beamstab.app.analyses import Analyses
from beamstab.app.editor import Editor
from beamstab.app.handles import round_step
from beamstab.app.headlines import state_of
from beamstab.app.jobs import Finding, Job
from beamstab.app.pictures import section_svg, show_chart, show_sheet
from beamstab.app.quantities import POSITION
from beamstab.app.widgets import Switch, box, button, put
from beamstab.model.section import is_uniform
from beamstab.output.units import Units


class _Pane:
    """The part of a view that shows one job's finding. A stale one is faded, under the word "Updating"."""

    def __init__(self, css: str = "") -> None:
        self.element = box(f"pane {css}")
        self._finding: Finding | None = None
        self._units: Units | None = None

    def needs(self, view: "_View", job: Job) -> Finding | None:
        """Marks the pane's state. Returns the finding if that is yet to be drawn, into the emptied pane."""
        state = state_of(view.analyses, job)
        put(self.element, data_state=state)
        finding = view.analyses.current(job)
        if state == "stale" or (finding is self._finding and view.editor.units == self._units):
            return None
        self._finding, self._units = finding, view.editor.units
        with self.element.clear():
            if finding is None or finding.failed:
                ui.label(finding.note if finding else "Results return when the input is mended.").classes(
                    "empty"
                )
                return None
        return finding


class _View:
    """Base of the views. Their controls stand beside the tabs."""

    def __init__(self, editor: Editor, analyses: Analyses, controls: ui.element) -> None:
        self.editor = editor
        self.analyses = analyses
        self.controls = controls
        self.build()

    def build(self) -> None:
        self.pane = _Pane("split")

    def show(self) -> None:
        raise NotImplementedError

    def show_charts_and_sheet(self, job: Job, *, warnings: bool) -> None:
        finding = self.pane.needs(self, job)
        if finding and finding.sheet:
            with self.pane.element:
                show_sheet(finding.sheet, self.editor.units, warnings=warnings)
                with box("charts stacked"):
                    for chart in finding.picture:
                        show_chart(chart, self.editor.units)


class _Solid(ui.element, component="mode.js"):
    pass


class _Mode(_View):
    """The buckled shape in 3D, beside what `beamstab buckle` prints."""

    MODELS = ("Rigid sections", "Flexible web")

    def build(self) -> None:
        self._model = self.MODELS[0]
        self._playing = False
        with self.controls:
            self._models = Switch(list(self.MODELS), self._choose, "switch", "Model")
            self._play = button("Animate", self._toggle, icon="play_arrow")
        with box("split"):
            with box("pane solid") as self._stage:
                self._solid = _Solid()
                self._caption = ui.label().classes("hint corner")
            self.pane = _Pane()

    def _choose(self, model: str) -> None:
        self._model = model
        self.show()

    def _toggle(self) -> None:
        self._playing = not self._playing
        self.show()

    def show(self) -> None:
        shape_job, sheet_job = jobs.rigid, jobs.flexible
        if self._model != self.MODELS[0]:
            shape_job = sheet_job = jobs.flexible_mode
        self.analyses.ask(shape_job)
        state = state_of(self.analyses, shape_job)
        finding = None if state == "absent" else self.analyses.latest(shape_job)
        shape = finding.picture if finding else None
        put(self._stage, data_state=state)
        put(self._solid, shape=shape, playing=self._playing)
        put(self._play, aria_pressed=str(self._playing).lower())
        self._models.show(self._model)
        if finding and shape:
            self._caption.text = "Exaggerated, and shortened if long. Drag to turn it."
        else:
            self._caption.text = "There is no mode to draw." if finding else ""
        finding = self.pane.needs(self, sheet_job)
        if finding and finding.sheet:
            with self.pane.element:
                # The warnings of the default model stand among the messages.
                show_sheet(finding.sheet, self.editor.units, warnings=sheet_job is jobs.flexible_mode)


class _Diagrams(_View):
    def build(self) -> None:
        with self.controls:
            ui.label("First order, under the loads as given").classes("hint")
        self.pane = _Pane("charts")

    def show(self) -> None:
        self.analyses.ask(jobs.diagrams)
        finding = self.pane.needs(self, jobs.diagrams)
        with self.pane.element:
            for chart in finding.picture if finding else ():
                show_chart(chart, self.editor.units)


class _Section(_View):
    """The cross-section. A slider chooses its place, if it varies."""

    def build(self) -> None:
        self._x = 0.0
        with self.controls:
            self._place = ui.label().classes("hint")
            self._slider = ui.slider(min=0, max=1, value=0, on_change=self._slide).props(
                "dense aria-label=Position"
            )
        super().build()

    def _slide(self) -> None:
        self._x = float(self._slider.value or 0)
        self.show()

    def show(self) -> None:
        member, units = self.editor.member, self.editor.units
        if member is not None:
            varies = not is_uniform(member.section.dimensions(member.length))
            x = min(self._x, member.length) if varies else 0.0
            size = POSITION.unit(units).size
            put(self._slider, max=member.length, step=size * round_step(member.length / 200 / size))
            self._slider.visible = varies
            self._place.text = f"At x = {units.show(x, 'position', 4)}" if varies else "The same all along"
            self.analyses.ask(jobs.section, x)
        finding = self.pane.needs(self, jobs.section)
        if finding and finding.sheet:
            with self.pane.element:
                if finding.picture:
                    ui.html(section_svg(finding.picture, units)).classes("section")
                show_sheet(finding.sheet, units, warnings=True)


class _Check(_View):
    def show(self) -> None:
        self.show_charts_and_sheet(jobs.check, warnings=False)


class _Collapse(_View):
    """It runs on request, and any change of the member withdraws it."""

    def build(self) -> None:
        with box("offer") as self._offer:
            self._text = ui.label()
            self._run = button("Run the collapse analysis", self._start, icon="play_arrow", css="primary")
            self._stop = button("Stop", self._cancel, icon="stop", css="outlined")
        super().build()

    def _start(self) -> None:
        self.analyses.ask(jobs.collapse)
        self.show()

    def _cancel(self) -> None:
        self.analyses.drop(jobs.collapse)
        self.show()

    def show(self) -> None:
        state = state_of(self.analyses, jobs.collapse)
        self._offer.visible = state != "current"
        self.pane.element.visible = state == "current"
        self._run.visible = state == "absent"
        self._stop.visible = state == "stale"
        put(self._run, disabled=self.editor.member is None)
        self._text.text = (
            "Following the load path…"
            if state == "stale"
            else "The load that the member really carries, with yield, residual stresses and imperfections. It takes "
            "some seconds, so it runs only when you ask."
        )
        self.show_charts_and_sheet(jobs.collapse, warnings=True)


_VIEWS: dict[str, type[_View]] = {
    "Buckled shape": _Mode,
    "Diagrams": _Diagrams,
    "Section": _Section,
    "Check": _Check,
    "Collapse": _Collapse,
}


class Views:
    """The tabs, and the view that is chosen."""

    def __init__(self, editor: Editor, analyses: Analyses) -> None:
        self.editor = editor
        self.analyses = analyses
        with box("views sheet", "section", aria_label="Views"):
            with box("bar"):
                self._tabs = Switch(list(_VIEWS), self._turn_to, "tabs", "Views")
                self._controls = box("controls")
            self._body = box("view", role="tabpanel")
        self._turn_to(next(iter(_VIEWS)))

    def _turn_to(self, name: str) -> None:
        self._tabs.show(name)
        with self._body.clear():
            self._view = _VIEWS[name](self.editor, self.analyses, self._controls.clear())
        self.show()

    def show(self) -> None:
        self._view.show()
