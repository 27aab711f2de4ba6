import { element } from "./dom";
import { button, field, hint, row } from "./widgets";

/** Asks for the token. It is kept for this tab only, and is sent in a header, never in a URL. */
export class TokenDialog {
  readonly root: HTMLDialogElement;
  private readonly input = element("input", { type: "password", autocomplete: "off", class: "wide", pattern: "\\s*[\\x21-\\x7e]*\\s*" });
  private readonly reason = hint();

  constructor(onChange: () => void) {
    const submit = () => {
      sessionStorage.setItem("token", this.input.value.trim());
      onChange();
    };
    const buttons = row(element("button", { class: "primary" }, "Use it"), button("Cancel", () => this.root.close()));
    const parts = [element("h2", {}, "Access"), this.reason, field("Token", this.input), buttons];
    this.root = element("dialog", { "aria-label": "Access" }, element("form", { method: "dialog", submit }, ...parts));
  }

  get token(): string {
    return sessionStorage.getItem("token") ?? "";
  }

  open(reason: string): void {
    if (this.root.open) return;
    this.reason.textContent = reason;
    this.input.value = this.token;
    this.root.showModal();
    this.input.select();
  }
}
