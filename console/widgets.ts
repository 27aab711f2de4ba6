import { type Child, element } from "./dom";

export function button(label: string, action: () => unknown, kind?: "primary" | "danger"): HTMLButtonElement {
  return element("button", { type: "button", class: kind, click: action }, label);
}

export function field(label: string, control: HTMLElement): HTMLElement {
  if (control instanceof HTMLInputElement && control.type === "checkbox") return element("label", { class: "check" }, control, label);
  return element("label", {}, element("span", {}, label), control);
}

export function options(choices: Iterable<readonly [value: string, label: string]>): HTMLOptionElement[] {
  return Array.from(choices, ([value, label]) => element("option", { value }, label));
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return element("section", { class: "card", "aria-label": title }, element("h2", {}, title), ...children);
}

export function heading(title: string, ...beside: Child[]): HTMLElement {
  return element("div", { class: "heading" }, element("h1", { tabindex: "-1" }, title), ...beside);
}

export function row(...children: Child[]): HTMLElement {
  return element("div", { class: "row" }, ...children);
}

/** A row in its card's upper corner. */
export function tools(...children: Child[]): HTMLElement {
  return element("div", { class: "row tools" }, ...children);
}

export function hint(...children: Child[]): HTMLElement {
  return element("p", { class: "hint" }, ...children);
}

export type Tone = "busy" | "good" | "warn" | "bad";

export function note(tone: Tone, text: string): HTMLElement {
  return element("p", { class: `note ${tone}` }, text);
}

export function badge(word: string): HTMLElement {
  return element("span", { class: `badge ${word.replaceAll(" ", "-")}` }, word);
}

export function link(section: string, name: string): HTMLElement {
  return element("a", { href: addressOf(section, name) }, name);
}

export function links(section: string, names: string[]): HTMLElement {
  return element("span", {}, ...names.flatMap((name, index) => [index > 0 && ", ", link(section, name)]));
}

export function addressOf(section: string, name: string): string {
  return `#/${section}/${encodeURIComponent(name)}`;
}

export function facts(pairs: Record<string, Child>): HTMLElement {
  const shown = Object.entries(pairs).filter(([, value]) => value);
  const items = shown.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));
  return element("dl", { class: "facts" }, ...items);
}

export interface Column {
  title: string;
  /** A `minor` column is left out on a narrow screen. */
  class?: "number" | "minor" | "number minor" | undefined;
}

/** It can take the focus, so that the keyboard can scroll it. */
export function table(label: string, columns: Column[], rows: Child[][]): HTMLElement {
  const head = columns.map((column) => element("th", { scope: "col", class: column.class }, column.title));
  const body = rows.map((cells) =>
    element("tr", {}, ...cells.map((cell, index) => element("td", { class: columns[index]?.class }, cell))),
  );
  return element(
    "div",
    { class: "scroll", tabindex: "0", role: "group", "aria-label": label },
    element("table", {}, element("thead", {}, element("tr", {}, ...head)), element("tbody", {}, ...body)),
  );
}
