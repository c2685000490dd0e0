// Building elements. Children that are strings become text, never markup.

export const byId = (id) => document.getElementById(id);

/** Attributes that start with "on" are listeners; those that are false or missing are left out. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, label);

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A message's later lines quote a formula and point into it, so they must keep their spacing. */
export function withQuote(message) {
  const [first, ...rest] = message.split("\n");
  return [first, rest.length > 0 && el("pre", {}, rest.join("\n"))];
}

/** An empty label ends the progress; without a total, the bar only shows that work goes on. */
export function showProgress(box, label = "", done = 0, total = 0) {
  const [bar, text] = box.children;
  box.classList.toggle("active", label !== "");
  text.textContent = label;
  if (total > 1) bar.value = done / total;
  else bar.removeAttribute("value");
}
