import { type Api, pathOf, pause, Problem } from "../api";
import type { Query } from "../types";
import { formatFor } from "./report";

export interface Follower {
  onReport(sequence: number, text: string): void;
  /** The reports after the last one are no longer retained, or have been numbered anew. */
  onGap(): void;
}

/** The numbered ones among server-sent events. The server writes JSON on one line. */
async function readEvents(response: Response, take: (sequence: number, text: string) => void): Promise<void> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  let yielded = performance.now();
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const blocks = (rest + piece.value).split("\n\n");
    rest = blocks.pop() ?? "";
    for (const block of blocks) {
      const start = /^id: (\d+)\ndata: /.exec(block);
      if (start) take(Number(start[1]), block.slice(start[0].length));
      // A backlog must not keep the page from drawing.
      if (!document.hidden && performance.now() - yielded > 20) {
        await pause(0);
        yielded = performance.now();
      }
    }
  }
}

/** Enough reports to fill a chart, but not so many rows that it takes long. */
function backlogOf({ reports, rows }: Query): number {
  return Math.min(reports, 300, Math.ceil((20_000 * reports) / Math.max(1, rows)));
}

/** Gives the recent reports and all that follow, each once and in order, across lost connections and restarts. */
export async function follow(api: Api, query: Query, follower: Follower): Promise<void> {
  const path = pathOf("queries", query.name);
  let backlog = backlogOf(query);
  let last = query.reports - backlog;
  let hasAny = false;
  const take = (sequence: number, text: string) => {
    last = sequence;
    hasAny = true;
    follower.onReport(sequence, text);
  };
  while (!api.signal.aborted) {
    try {
      const headers = { Accept: "text/event-stream", "Last-Event-ID": String(last) };
      await readEvents(await api.send("GET", `${path}/results?format=${formatFor(query.result)}`, null, headers), take);
    } catch (error) {
      if (error instanceof Problem && error.status === 401) return;
      const status = error instanceof Problem && error.status === 410 && (await api.get<Query>(path).catch(() => undefined));
      if (status) {
        if (hasAny) follower.onGap();
        hasAny = false;
        const mayRetryAtOnce = backlog > 0;
        backlog = Math.floor(backlog / 4);
        last = Math.max(0, status.reports - backlog);
        if (mayRetryAtOnce) continue;
      }
    }
    await pause(500);
  }
}
