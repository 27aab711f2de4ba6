import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import type { Language, Remark } from "../types";
import { highlightingOf } from "./highlighting";

export interface EditorEvents {
  onChange(): void;
  /** Ctrl+Enter */
  onSubmit(): void;
}

/** A query's text. Without `events` it is read-only. Tab leaves it, as it leaves any other field. */
export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(text: string, language: Language, signal: AbortSignal, events?: EditorEvents) {
    const extensions = [
      lineNumbers(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The query's text" }),
      syntaxHighlighting(classHighlighter),
      this.language.of(highlightingOf(language)),
      events ? editing(events) : EditorState.readOnly.of(true),
    ];
    this.view = new EditorView({ doc: text, extensions });
    signal.addEventListener("abort", () => this.view.destroy());
  }

  get root(): HTMLElement {
    return this.view.dom;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  setLanguage(language: Language): void {
    this.view.dispatch({ effects: this.language.reconfigure(highlightingOf(language)) });
  }

  mark(remarks: Remark[], severity: "error" | "warning"): void {
    const placed = remarks.filter((remark) => remark.line);
    const diagnostics = placed.map((remark): Diagnostic => ({ ...this.rangeOf(remark), severity, message: remark.detail }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** The word at a place. The server counts characters, and the editor UTF-16 units. */
  private rangeOf({ line = 1, column = 1 }: Remark): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from: start, text } = doc.line(Math.min(line, doc.lines));
    const before = [...text].slice(0, column - 1).join("").length;
    const word = /^([\p{L}\d_?$:-]+|.)?/u.exec(text.slice(before))?.[0] ?? "";
    return { from: start + before, to: start + before + word.length };
  }
}

function editing(events: EditorEvents): Extension {
  const submit = () => {
    events.onSubmit();
    return true;
  };
  return [
    history(),
    bracketMatching(),
    lintGutter(),
    keymap.of([{ key: "Mod-Enter", run: submit }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    EditorView.updateListener.of((update) => update.docChanged && events.onChange()),
  ];
}
