import type { Api } from "../api";
import { element, patch } from "../dom";
import { note } from "../widgets";

/** Refreshes a view every second, and gives the place in which it says why the server refuses. */
export function polled(api: Api, refresh: () => Promise<void>): HTMLElement {
  const place = element("div", { role: "alert" });
  void api.poll(refresh, (problem) => patch(place, problem && note("bad", problem.message)));
  return place;
}
