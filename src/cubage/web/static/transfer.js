// Files from and to the user's disk. The server sees only their contents.

import { byId, el } from "./dom.js";

const LARGEST_MB = 5; // base64 adds a third, and the server takes 8 MB

export function chooseFile(accept, onChosen) {
  const chooser = byId("chooser");
  chooser.accept = accept;
  chooser.value = "";
  chooser.onchange = () => chooser.files[0] && onChosen(chooser.files[0]);
  chooser.click();
}

export function base64Of(file) {
  return new Promise((resolve, reject) => {
    if (file.size > LARGEST_MB * 2 ** 20) {
      throw new Error(`the file is over the page's limit of ${LARGEST_MB} MB.`);
    }
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Error("the file cannot be read."));
    reader.readAsDataURL(file);
  });
}

/** Offers the blob under `name`, with its ending changed to `ending`. */
export function download(blob, name, ending) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: `${name.replace(/\.[^.]*$/, "")}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
