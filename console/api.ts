import type { Remark } from "./types";

export function describeRemark({ line, column, detail }: Remark): string {
  return line ? `Line ${line}${column ? `, column ${column}` : ""}: ${detail}` : detail;
}

export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly remark: Remark,
  ) {
    super(describeRemark(remark));
  }
}

export function describeError(error: unknown): string {
  if (error instanceof TypeError) return `The request could not be sent: ${error.message}`;
  return error instanceof Error ? error.message : String(error);
}

/** Relative, so that a proxy may add a prefix. Under weir/, the routes are the same whatever the setting `api`. */
export function pathOf(section: "streams" | "queries", name?: string): string {
  return name === undefined ? `weir/${section}` : `weir/${section}/${encodeURIComponent(name)}`;
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export interface Watcher {
  onReachable(isReachable: boolean): void;
  onUnauthorized(): void;
}

/** The server, for as long as one view is shown. */
export class Api {
  constructor(
    private readonly token: string,
    private readonly watcher: Watcher,
    readonly signal: AbortSignal,
  ) {}

  /** The same server, until `signal` too says to stop. */
  until(signal: AbortSignal): Api {
    return new Api(this.token, this.watcher, AbortSignal.any([this.signal, signal]));
  }

  async send(method: string, path: string, body: BodyInit | null = null, headers: Record<string, string> = {}): Promise<Response> {
    if (this.token) headers = { ...headers, Authorization: `Bearer ${this.token}` };
    const request = new Request(path, { method, body, headers, signal: this.signal, cache: "no-store" });
    const response = await fetch(request).catch((error: unknown) => {
      if (!this.signal.aborted) this.watcher.onReachable(false);
      throw error;
    });
    this.watcher.onReachable(true);
    if (response.ok) return response;
    if (response.status === 401) this.watcher.onUnauthorized();
    const remark = await response.json().catch(() => ({ detail: `the answer was a ${response.status}` }));
    throw new Problem(response.status, remark as Remark);
  }

  async get<Answer>(path: string): Promise<Answer> {
    return (await this.send("GET", path)).json() as Promise<Answer>;
  }

  /** Runs `refresh` now and every second, while the page is visible. `onRefusal` gets null once it succeeds. */
  async poll(refresh: () => Promise<void>, onRefusal: (problem: Problem | null) => void): Promise<void> {
    for (let isFirst = true; !this.signal.aborted; isFirst = false) {
      try {
        if (isFirst || !document.hidden) await refresh().then(() => onRefusal(null));
      } catch (error) {
        if (error instanceof Problem) onRefusal(error);
        // Each further try would ask for the token again.
        if (error instanceof Problem && error.status === 401) return;
      }
      await pause(1000);
    }
  }
}
