import type { Api } from "./api";
import { element, patch } from "./dom";
import type { Cluster, Health } from "./types";

const notices: Record<Health["status"], string> = {
  ok: "",
  recovering: "The server is not ready: it is still starting.",
  "cannot write": "The answering node is not ready: it cannot write to its data folder, and has left the cluster until it can.",
  "not in cluster": "The answering node is not ready: it is out of touch with JetStream. It takes no changes, and this page may be out of date.",
};

/** Finds out whether the server is a node of a cluster, and if so keeps an eye on its health. */
export class Membership {
  readonly notice = element("div", { class: "unready", role: "alert" });
  /** Undefined until the server has said. */
  isCluster: boolean | undefined;

  constructor(private readonly onKnown: () => void) {}

  /** Refusals are left to the view, which gets them too. */
  watch(api: Api): void {
    this.pollWhile(api, () => this.isCluster === undefined, async () => {
      this.isCluster = (await api.get<Cluster>("cluster")).name !== null;
      if (!this.isCluster) patch(this.notice);
      this.onKnown();
    });
    // A node in trouble may keep /cluster waiting, but always tells its health.
    this.pollWhile(api, () => this.isCluster !== false, async () => {
      const { status } = await api.get<Health>("health/live");
      patch(this.notice, (this.isCluster ?? status !== "cannot write") && notices[status]);
    });
  }

  private pollWhile(api: Api, isWanted: () => boolean, refresh: () => Promise<void>): void {
    const stop = new AbortController();
    void api.until(stop.signal).poll(async () => (isWanted() ? refresh() : stop.abort()), () => {});
  }
}
