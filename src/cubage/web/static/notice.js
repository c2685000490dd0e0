// A short message at the foot of the page.

import { button, byId, el, sentence } from "./dom.js";

const SHOWN_FOR = 8000; // ms
let timer;

export function dismiss() {
  clearTimeout(timer);
  byId("notice").replaceChildren();
}

/** Once more has been typed, undoing an earlier step would lose it. */
export function withdrawUndo() {
  if (byId("notice").querySelector(".undo")) dismiss();
}

/** A notice that `stays`, or that offers to `undo`, waits to be closed or replaced. */
export function notify(text, { undo, stays = false, failed = false } = {}) {
  dismiss();
  const undoing = () => {
    dismiss();
    undo();
  };
  byId("notice").append(
    el(
      "div",
      { class: failed && "failed" },
      el("span", {}, text),
      undo && button("Undo", undoing, { class: "undo" }),
      button("×", dismiss, { "aria-label": "Close this message" }),
    ),
  );
  if (!stays && !undo && !failed) timer = setTimeout(dismiss, SHOWN_FOR);
}

/** Runs an action, and says what went wrong if it fails. */
export async function attempt(action, subject = "") {
  try {
    await action();
  } catch (error) {
    notify(subject ? `${subject}: ${error.message}` : sentence(error.message), { failed: true });
  }
}
