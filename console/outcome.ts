import { describeError } from "./api";
import { element, patch } from "./dom";
import { note, type Tone } from "./widgets";

/** The line under a form that says what came of it. */
export class Outcome {
  readonly root = element("div", { class: "outcome", role: "status" });

  /** Shows the text that `work` returns, if any, or why it failed. */
  async of(work: () => Promise<unknown>): Promise<void> {
    this.show("busy", "Working…");
    try {
      const result = await work();
      this.show("good", typeof result === "string" ? result : "");
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.show("bad", describeError(error));
  }

  show(tone: Tone, text: string): void {
    patch(this.root, text && note(tone, text));
  }
}
