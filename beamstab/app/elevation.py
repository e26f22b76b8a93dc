"""The elevation with its tools. It joins the drawing, the hand and the editor."""

from functools import partial

from nicegui import ui

from beamstab.app import additions
from beamstab.app.drawing import Drawing
from beamstab.app.editor import Editor
from beamstab.app.handles import Hand, Handle
from beamstab.app.places import name_of
from beamstab.app.side_view import Frame, frame_of
from beamstab.app.widgets import Switch, box, button, menu, put, telling
from beamstab.model.combinations import cases_of, name_key
from beamstab.model.member import Member

TOOLS = ["Support", "Brace", "Point load", "Line load", "Taper point", "Haunch"]
_ARROWS = {"ArrowLeft": (-1, 0), "ArrowRight": (1, 0), "ArrowUp": (0, -1), "ArrowDown": (0, 1)}


class _Canvas(ui.element, component="elevation.js"):
    pass


class Elevation:
    """While the file has faults it shows the last member that had none, dimmed and not to be touched."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self._size = 900.0, 220.0
        self._tool: str | None = None
        self._case: str | None = None
        self._enlarged = False
        self._drag: tuple[Hand, Handle] | None = None
        with box("elevation sheet", "section", aria_label="Elevation"):
            with box("bar"):
                ui.label("Add").classes("hint")
                self._tools = Switch(TOOLS, self._choose_tool, "tools", "Add to the drawing")
                self._hint = ui.label().classes("hint advice")
                with button("", css="cases", name="The load case that is drawn") as self._cases:
                    self._case_label = ui.label()
                    put(ui.label("arrow_drop_down").classes("material-icons"), aria_hidden="true")
                    menu(lambda: {case: partial(self._choose_case, case) for case in self._all_cases()})
                self._enlarge = button("Enlarge depth", self._toggle_depth, icon="height")
            self._canvas = _Canvas().classes("canvas")
        self._canvas.on("sized", lambda event: self._resize(*event.args), throttle=0.1)
        self._canvas.on("grab", lambda event: self._grab(*event.args))
        self._canvas.on("pull", lambda event: self._pull(*event.args))
        self._canvas.on("release", lambda event: self._release(*event.args))
        self._canvas.on("press", lambda event: self._press(*event.args))

    def _choose_tool(self, tool: str) -> None:
        self._tool = None if tool == self._tool else tool
        self.show()

    def _choose_case(self, case: str) -> None:
        self._case = case
        self.editor.select(())
        self.show()

    def _toggle_depth(self) -> None:
        self._enlarged = not self._enlarged
        self.show()

    def _resize(self, width: float, height: float) -> None:
        self._size = width, height
        self.show()

    def _all_cases(self) -> list[str]:
        """The cases that are drawn one at a time. Without combinations all the loads act together."""
        member = self.editor.last_member
        return list(cases_of(member.loads).values()) if member and member.combinations else []

    def _shown_case(self, member: Member) -> str | None:
        """The case of the selected load, else the one that was drawn last."""
        cases = {name_key(case): case for case in self._all_cases()}
        selected = self.editor.selected
        if selected[:1] == ("loads",) and int(selected[1]) < len(member.loads):
            self._case = member.loads[int(selected[1])].case
        return cases.get(name_key(self._case), next(iter(cases.values()), None))

    def _frame(self, member: Member) -> Frame:
        """The scale stays as it is during a drag, so that the handle stays under the pointer."""
        return self._drag[0].frame if self._drag else frame_of(member, *self._size, self._enlarged)

    def _take(self, key: str) -> tuple[Hand | None, Handle | None]:
        """A hand on the present member, and its handle that the browser knows by this key."""
        member = self.editor.member
        if member is None:
            return None, None
        hand = Hand(self.editor, member, self._frame(member))
        return hand, next((each for each in hand.handles if f"handle.{name_of(each.place)}" == key), None)

    def _grab(self, key: str, across: float, down: float) -> None:
        self._drag = None
        hand, handle = self._take(key)
        if hand is None:
            return
        self.editor.end_gesture()
        if self._tool:
            tool, self._tool = self._tool, None
            with telling():
                hand.place(tool.lower(), across, down, self._shown_case(hand.member))
            self.show()
        else:
            self._drag = (hand, handle) if handle else None
            self.editor.select(handle.entry if handle else ())

    def _move(self, right: float, down: float) -> None:
        if self._drag:
            hand, handle = self._drag
            with telling():
                self.editor.change(hand.dragged(handle, right, down), hand)

    def _pull(self, right: float, down: float) -> None:
        self._move(right, down)
        self._canvas.run_method("next")

    def _release(self, right: float, down: float) -> None:
        self._move(right, down)
        self._drag = None
        self.editor.end_gesture()
        self.show()

    def _press(self, key: str, pressed: str, shift: bool) -> None:
        hand, handle = self._take(key)
        if hand is None or handle is None or pressed == "Escape":
            self._tool = None
            self.editor.select(())
            self.show()
            return
        self.editor.select(handle.entry)
        with telling():
            if pressed in _ARROWS:
                right, down = (step * (10 if shift else 1) for step in _ARROWS[pressed])
                self.editor.change(hand.nudged(handle, right, down))
            elif pressed in ("Delete", "Backspace"):
                additions.remove(self.editor, handle.entry)

    def _advice(self) -> str:
        if self.editor.last_member is None:
            return "Mend the input to see the member"
        if self.editor.member is None:
            return "As it was before the fault"
        if self._tool:
            return f"Click where the {self._tool.lower()} goes"
        return "Drag a symbol to move it"

    def show(self) -> None:
        member = self.editor.last_member
        drawn, case = "", None
        if member is not None:
            case = self._shown_case(member)
            drawing = Drawing(member, self._frame(member), self.editor.units, self.editor.selected, case)
            drawn = drawing.svg(*self._size)
        put(self._canvas, svg=drawn, data_stale=self.editor.member is None, data_tool=self._tool is not None)
        put(self._enlarge, aria_pressed=str(self._enlarged).lower())
        self._tools.show(self._tool)
        self._cases.visible = case is not None
        self._case_label.text = f"Case: {case}"
        self._hint.text = self._advice()
