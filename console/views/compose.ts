// Writing, trying and registering a query.

import { type Api, describeRemark, pathOf, Problem } from "../api";
import { element } from "../dom";
import { Editor } from "../editor/editor";
import { examples } from "../editor/examples";
import { Outcome } from "../outcome";
import { downloadCsv } from "../results/csv";
import { History } from "../results/history";
import { formatFor, readReport } from "../results/report";
import { rowsOf } from "../results/rows";
import { Prefixes } from "../terms";
import type { Cluster, Language, Query, Verdict } from "../types";
import { addressOf, button, card, field, heading, hint, options, row, tools } from "../widgets";
import { counted } from "../wording";

type Draft = Pick<Query, "text" | "language" | "partitions">;

const languages = [["sparql", "C-SPARQL, CQELS, RSP-QL"], ["tequila", "Tequila"], ["xalib", "XaLib"]] as const;
const asText = { "Content-Type": "text/plain; charset=utf-8" };

class Composer {
  readonly root: HTMLElement;
  private readonly editor: Editor;
  private readonly language = element("select", { change: () => this.onLanguage() }, ...options(languages));
  private readonly name = element("input", { placeholder: "from REGISTER, or made up", spellcheck: "false" });
  private readonly fromEarliest = element("input", { type: "checkbox" });
  private readonly partitions = element("input", { type: "number", min: "1", max: "64", required: true, class: "short" });
  private readonly outcome = new Outcome();
  private readonly answer = element("div");
  private timer = 0;

  /** `replaced` names the query that is being edited. */
  constructor(
    private readonly api: Api,
    draft: Draft,
    private readonly replaced?: string,
  ) {
    const attempt = () => this.act(() => this.ask());
    this.editor = new Editor(draft.text, draft.language, api.signal, { onChange: () => this.onChange(), onSubmit: attempt });
    this.language.value = draft.language;
    this.name.value = replaced ?? "";
    this.name.readOnly = replaced !== undefined;
    this.partitions.value = String(draft.partitions ?? 1);
    const split = field("Partitions", this.partitions);
    split.hidden = true;
    // The check of the text says why, if the server refuses.
    api.get<Cluster>("cluster").then((cluster) => (split.hidden = cluster.name === null), () => {});
    const titles = options([["", "Choose…"], ...examples.map(({ title }) => [title, title] as const)]);
    const example: HTMLSelectElement = element("select", { change: () => this.load(example.value) }, ...titles);
    const register = button(replaced ? "Replace" : "Register", () => this.act(() => this.register()), "primary");
    const form = element(
      "section",
      { class: "card compose" },
      row(field("Name", this.name), field("Language", this.language), field("Example", example), split),
      this.editor.root,
      this.outcome.root,
      row(register, button("Try on retained data", attempt), field("Start with the retained elements", this.fromEarliest)),
      hint("Ctrl+Enter tries the query, and F8 goes to its error.", replaced && " Replacing it starts its reports again from 1."),
    );
    this.root = element("div", {}, heading(replaced ? `Edit ${replaced}` : "New query"), form, this.answer);
    this.onChange();
  }

  private get draft(): Draft {
    return { text: this.editor.text, language: this.language.value as Language };
  }

  private load(title: string): void {
    const example = examples.find((each) => each.title === title);
    if (!example) return;
    this.language.value = example.language;
    this.editor.text = example.text;
    this.onLanguage();
  }

  private onLanguage(): void {
    this.editor.setLanguage(this.draft.language);
    this.onChange();
  }

  private onChange(): void {
    if (!this.replaced) sessionStorage.setItem("draft", JSON.stringify(this.draft));
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.check(), 400);
  }

  private async check(): Promise<void> {
    const { timer } = this;
    try {
      const { warnings } = this.editor.text.trim() ? await this.verdict() : { warnings: [] };
      if (timer !== this.timer) return;
      this.editor.mark(warnings, "warning");
      this.outcome.show("warn", warnings.map(describeRemark).join("\n"));
    } catch (error) {
      if (timer !== this.timer) return;
      if (error instanceof Problem) this.editor.mark([error.remark], "error");
      this.outcome.fail(error);
    }
  }

  private act(work: () => Promise<unknown>): void {
    clearTimeout(this.timer);
    this.timer = 0;
    this.editor.mark([], "error");
    const marking = (error: unknown) => {
      if (error instanceof Problem) this.editor.mark([error.remark], "error");
      throw error;
    };
    void this.outcome.of(() => work().catch(marking));
  }

  private async verdict(): Promise<Verdict> {
    const { text, language } = this.draft;
    return (await this.api.send("POST", `check?language=${language}`, text, asText)).json() as Promise<Verdict>;
  }

  /** The check comes first, and refuses an update, so trying a text changes nothing. */
  private async ask(): Promise<string> {
    const { text, language } = this.draft;
    this.answer.replaceChildren();
    const { result } = await this.verdict();
    const response = await this.api.send("POST", `sparql?language=${language}&format=${formatFor(result)}`, text, asText);
    const history = History.of(readReport(await response.text(), result));
    const download = tools(button("Download CSV", () => downloadCsv("answer", history)));
    this.answer.replaceChildren(card("Answer", download, rowsOf(history, new Prefixes(text))));
    return `${counted(history.rowCount, result === "graph" ? "triple" : "row")} from the retained data.`;
  }

  private async register(): Promise<void> {
    const { text, language } = this.draft;
    const name = this.replaced ?? (this.name.value.trim() || undefined);
    const from = this.fromEarliest.checked ? "earliest" : "latest";
    if (!this.partitions.validity.valid) throw new Error(`The partitions must be a whole number from 1 to ${this.partitions.max}.`);
    const parameters = `language=${language}&from=${from}&replace=${Boolean(this.replaced)}&partitions=${this.partitions.valueAsNumber}`;
    const path = `${pathOf("queries", name)}?${parameters}`;
    const response = await this.api.send(name ? "PUT" : "POST", path, text, asText);
    location.hash = addressOf("queries", ((await response.json()) as Query).name);
  }
}

export function composeView(api: Api): HTMLElement {
  const saved = sessionStorage.getItem("draft");
  return new Composer(api, saved ? (JSON.parse(saved) as Draft) : (examples[0] ?? { text: "", language: "sparql" })).root;
}

export function editView(api: Api, name: string): HTMLElement {
  const outcome = new Outcome();
  const root = element("div", {}, heading(`Edit ${name}`), outcome.root);
  void outcome.of(async () => root.replaceChildren(new Composer(api, await api.get<Query>(pathOf("queries", name)), name).root));
  return root;
}
