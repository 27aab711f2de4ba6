import { element, patch } from "../dom";
import type { Prefixes } from "../terms";
import { field, hint, options, row } from "../widgets";
import type { Entry, History } from "./history";
import { Plot } from "./plot";
import { type Choice, mostLines, Series } from "./series";

const countOfRows = "rows in a report";

/** A chart of a history. Until the user chooses, it takes the first numbers, split as finely as stays readable. */
export class Chart {
  readonly root: HTMLElement;
  private readonly measure = element("select", { change: () => this.onChoice() });
  private readonly split = element("select", { change: () => this.onChoice() });
  private readonly remark = hint();
  private readonly plot: Plot;
  private readonly numeric = new Set<number>();
  private chosen: Choice | undefined;
  private series: Series | undefined;

  constructor(
    private readonly history: History,
    private readonly prefixes: Prefixes,
    signal: AbortSignal,
  ) {
    this.plot = new Plot(signal);
    const controls = row(field("Draw", this.measure), field("A line for each", this.split));
    this.root = element("div", { hidden: true }, controls, this.plot.root, this.remark);
  }

  add(entry: Entry): void {
    const known = this.numeric.size;
    for (const row of entry.rows) row.forEach((term, column) => term?.number === undefined || this.numeric.add(column));
    if (this.numeric.size !== known) this.series = undefined;
    this.series?.add(entry);
    if (!this.chosen && this.series?.isCrowded) this.series = undefined;
  }

  draw(): void {
    if (this.history.rowCount === 0 && this.root.hidden) return;
    this.root.hidden = false;
    if (!this.series) {
      this.series = this.chosen ? this.replay(this.chosen) : this.guess();
      this.showChoice(this.series.choice);
    }
    patch(this.remark, this.series.isCrowded && `Only ${mostLines} of the lines are drawn.`);
    this.plot.draw(this.series);
  }

  private splitsFor(measure: number | null): number[][] {
    if (measure === null) return [[]];
    const others = [...this.history.columns.keys()].filter((column) => column !== measure);
    const names = others.filter((column) => !this.numeric.has(column));
    const numbers = others.filter((column) => this.numeric.has(column));
    return [...(names.length > 1 ? [names] : []), ...names.map((column) => [column]), [], ...numbers.map((column) => [column])];
  }

  private guess(measure = this.numeric.size ? Math.min(...this.numeric) : null): Series {
    for (const split of this.splitsFor(measure)) {
      const series = this.replay({ measure, split });
      if (!series.isCrowded) return series;
    }
    return this.replay({ measure, split: [] });
  }

  private replay(choice: Choice): Series {
    const series = new Series(choice, choice.measure === null ? countOfRows : this.nameOf([choice.measure]), this.prefixes);
    for (const entry of this.history.entries) series.add(entry);
    return series;
  }

  private nameOf(columns: number[]): string {
    return columns.map((column) => this.history.columns[column]).join(" and ") || "nothing: draw the mean";
  }

  private showChoice({ measure, split }: Choice): void {
    const measures = [...this.numeric].map((column) => [String(column), this.nameOf([column])] as const);
    patch(this.measure, ...options([...measures, ["null", countOfRows]]));
    patch(this.split, ...options(this.splitsFor(measure).map((each) => [JSON.stringify(each), this.nameOf(each)])));
    this.measure.value = String(measure);
    this.split.value = JSON.stringify(split);
    this.split.disabled = measure === null;
  }

  private onChoice(): void {
    const measure = JSON.parse(this.measure.value) as number | null;
    const keepsMeasure = measure === (this.chosen ?? this.series?.choice)?.measure;
    this.chosen = keepsMeasure ? { measure, split: JSON.parse(this.split.value) as number[] } : this.guess(measure).choice;
    this.series = undefined;
    this.draw();
  }
}
