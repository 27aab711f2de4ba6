/** The rates of counters that are read about once a second, over the last five seconds. */
export class Rates {
  private readings: { at: number; totals: Map<string, number> }[] = [];

  note(totals: Iterable<readonly [name: string, total: number]>): void {
    this.readings = [...this.readings.slice(-5), { at: performance.now(), totals: new Map(totals) }];
  }

  /** In a second. */
  of(name: string): string {
    const last = this.readings.at(-1);
    const total = last?.totals.get(name) ?? 0;
    const first = this.readings.find((reading) => (reading.totals.get(name) ?? Infinity) <= total);
    if (!first || !last || first === last) return "…";
    const rate = (1000 * (total - (first.totals.get(name) ?? 0))) / (last.at - first.at);
    return rate.toLocaleString("en", { maximumFractionDigits: rate < 10 ? 1 : 0 });
  }
}
