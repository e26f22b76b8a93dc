// What only the browser can do: keep the keyboard's focus, catch shortcuts, and ask before changes are lost.
window.beamstab = {
  // Puts the cursor in the first thing that matches one of the selectors, or else scrolls to it.
  focusFirst(...selectors) {
    const element = selectors.map((selector) => document.querySelector(`.form ${selector}`)).find(Boolean);
    element?.scrollIntoView({ block: "nearest" });
    element?.focus();
    element?.select?.();
  },
  // After a form is made anew, the focus returns to where it was, and the open entry comes into view.
  settle() {
    document.querySelector(".card.open")?.scrollIntoView({ block: "nearest" });
    if (document.activeElement !== document.body || !this.focused) return;
    const element = document.querySelector(`.form [data-key="${CSS.escape(this.focused)}"]`);
    (element ?? document.querySelector(".panel [aria-selected=true]")).focus({ preventScroll: true });
  },
};

addEventListener("focusin", ({ target }) => {
  beamstab.focused = target.closest?.(".form") && (target.closest("[data-key]")?.dataset.key ?? "none");
});

// The arrow keys move through an open menu.
addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const items = [...document.querySelectorAll(".q-menu [role=menuitem]")];
  if (!step || !items.length) return;
  event.preventDefault();
  const index = items.indexOf(document.activeElement);
  items.at(index < 0 ? Math.min(step, 0) : (index + step) % items.length).focus();
});

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const name = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" }[event.key.toLowerCase()];
  // The file's editor and a dialog's field have their own undo.
  if (!name || (name !== "save" && event.target.closest(".cm-editor, .dialog"))) return;
  event.preventDefault();
  // A field sends what was typed before the shortcut acts.
  if (event.target.matches(".form input")) event.target.dispatchEvent(new Event("change"));
  setTimeout(() => emitEvent("shortcut", name));
});

addEventListener("beforeunload", (event) => {
  if (document.querySelector("[data-changed=true]")) event.preventDefault();
});
