import uPlot from "uplot";

import { element } from "../dom";
import type { Series } from "./series";

const colours = "#1f8fb3 #e8833a #3fa45b #d6567b #8f72d6 #b8992a #2fb5a8 #c76a52 #6b8fe8 #8aa63a #c767c2 #8b949e".split(" ");
const height = 260;

function clock(seconds: number): string {
  return new Date(Math.round(seconds * 1000)).toISOString();
}

function tickText(seconds: number, step: number): string {
  const [from, to] = step < 1 ? [11, 21] : step < 60 ? [11, 19] : step < 86_400 ? [11, 16] : [0, 10];
  return clock(seconds).slice(from, to);
}

/** Draws series at the width of its place. */
export class Plot {
  readonly root = element("div", { class: "plot", role: "figure", "aria-label": "The results over time" });
  private plot: uPlot | undefined;
  private labels = "";

  constructor(signal: AbortSignal) {
    const observer = new ResizeObserver(() => this.plot?.setSize({ width: this.root.clientWidth, height }));
    observer.observe(this.root);
    const recolour = () => this.plot?.redraw(false, true);
    document.addEventListener("themechange", recolour, { signal });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", recolour, { signal });
    signal.addEventListener("abort", () => {
      observer.disconnect();
      this.plot?.destroy();
    });
  }

  draw(series: Series): void {
    const labels = JSON.stringify(series.labels);
    if (this.plot && labels === this.labels) return this.plot.setData(series.data());
    this.labels = labels;
    this.plot?.destroy();
    this.plot = new uPlot(this.optionsFor(series.labels), series.data(), this.root);
  }

  private optionsFor(labels: string[]): uPlot.Options {
    // A canvas cannot use the page's variables, so the style sheet gives these two to the plot's element.
    const lines = { stroke: () => getComputedStyle(this.root).borderColor, width: 1 };
    const axis = { stroke: () => getComputedStyle(this.root).color, grid: lines, ticks: lines, font: "12px system-ui, sans-serif" };
    const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
    return {
      width: this.root.clientWidth,
      height,
      padding: [10, 28, 0, 0],
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      cursor: { drag: { x: false, y: false } },
      scales: { x: { range: (plot) => [plot.data[0][0] ?? 0, Math.max((plot.data[0][0] ?? 0) + 2, plot.data[0].at(-1) ?? 0)] } },
      axes: [
        { ...axis, space: 85, size: 32, values: (_, ticks, _axis, _space, step) => ticks.map((tick) => tickText(tick, step)) },
        { ...axis, values: (_, ticks) => ticks.map((tick) => compact.format(tick)) },
      ],
      series: [
        { label: "UTC", value: (_, seconds: number | null) => (seconds === null ? "" : tickText(seconds, 0)) },
        ...labels.map((label, index) => ({
          label,
          stroke: colours[index] ?? "grey",
          width: 2,
          spanGaps: true,
          value: (_: uPlot, value: number | null) => value?.toLocaleString("en") ?? "",
        })),
      ],
    };
  }
}
