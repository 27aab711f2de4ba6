import { describeError } from "../api";
import { type Child, element } from "../dom";
import { Outcome } from "../outcome";
import { button, row } from "../widgets";

/** Sends one text or file, and says what came of it. */
export type Send = (data: string | File) => Promise<string>;

async function sendEach(files: File[], send: Send): Promise<string> {
  const done: string[] = [];
  for (const file of files) {
    try {
      done.push(`${file.name}: ${await send(file)}`);
    } catch (error) {
      const rest = done.length + 1 < files.length ? ["The files after it were not sent."] : [];
      throw new Error([...done, `${file.name}: ${describeError(error)}`, ...rest].join("\n"), { cause: error });
    }
  }
  return done.join("\n");
}

/** A place to paste or drop data. Files go as they are, since the server reads more encodings than a page does. */
export function dataBox(verb: string, placeholder: string, target: Child, send: Send): HTMLElement {
  const outcome = new Outcome();
  const sendFiles = (files: File[]) => void outcome.of(() => sendEach(files, send));
  const text = element("textarea", { rows: "6", spellcheck: "false", "aria-label": "Data", placeholder });
  const sendText = () => (text.value.trim() ? outcome.of(() => send(text.value)) : outcome.show("bad", "Paste some data, or choose a file."));
  const picker = element("input", { type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", () => {
    sendFiles([...(picker.files ?? [])]);
    picker.value = "";
  });
  const buttons = row(button(verb, sendText, "primary"), button("Choose files…", () => picker.click()), picker);
  const box = element("div", { class: "drop" }, target, text, outcome.root, buttons);

  box.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    box.classList.add("over");
  });
  box.addEventListener("dragleave", () => box.classList.remove("over"));
  box.addEventListener("drop", (event) => {
    box.classList.remove("over");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    sendFiles([...event.dataTransfer.files]);
  });
  return box;
}
