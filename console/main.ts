// The page's frame, and which view stands in it.

import "uplot/dist/uPlot.min.css";
import "./styles/page.css";
import "./styles/parts.css";
import "./styles/editor.css";

import { Api, type Watcher } from "./api";
import { element, patch } from "./dom";
import { Membership } from "./membership";
import { themeButton } from "./theme";
import { TokenDialog } from "./token";
import { clusterView } from "./views/cluster";
import { composeView, editView } from "./views/compose";
import { graphsView } from "./views/graphs";
import { queriesView } from "./views/queries";
import { queryView } from "./views/query";
import { streamsView, streamView } from "./views/streams";
import { button } from "./widgets";

const sections = [["queries", "Queries"], ["streams", "Streams"], ["graphs", "Static data"], ["cluster", "Cluster"]] as const;

function viewOf(api: Api, section: string, name: string | undefined): HTMLElement {
  if (section === "new") return composeView(api);
  if (section === "cluster") return clusterView(api);
  if (section === "graphs") return graphsView(api);
  if (section === "streams") return name ? streamView(api, name) : streamsView(api);
  if (section === "edit" && name) return editView(api, name);
  return name ? queryView(api, name) : queriesView(api);
}

function decoded(name: string | undefined): string | undefined {
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}

function start(): void {
  const main = element("main");
  const navigation = element("nav", { "aria-label": "Sections" });
  const offline = element("div", { class: "offline", role: "alert" });
  const dialog = new TokenDialog(() => show());
  const watcher: Watcher = {
    onReachable: (isReachable) => patch(offline, !isReachable && "The server cannot be reached. Trying again…"),
    onUnauthorized: () => dialog.open(dialog.token ? "The server does not know this token." : "This server needs a token."),
  };
  const membership = new Membership(showTabs);
  let leaving = new AbortController();

  function showTabs(): void {
    const current = sections.find(([each]) => each === location.hash.split("/")[1])?.[0] ?? "queries";
    const offered = sections.filter(([each]) => each !== "cluster" || membership.isCluster);
    patch(navigation, ...offered.map(([each, title]) => element("a", { href: `#/${each}`, "aria-current": each === current && "page" }, title)));
  }

  function show(): void {
    leaving.abort();
    leaving = new AbortController();
    const [, section = "", name] = location.hash.split("/");
    const api = new Api(dialog.token, watcher, leaving.signal);
    showTabs();
    main.replaceChildren(viewOf(api, section, decoded(name)));
    membership.watch(api);
    document.title = `${main.querySelector("h1")?.textContent} · Weir`;
  }

  const brand = element("a", { class: "brand", href: "#/queries" }, element("img", { src: "icon.svg", alt: "" }), "Weir");
  const token = button("Token", () => dialog.open("A token with the role read may look; changes need admin."));
  document.body.append(element("header", {}, brand, navigation, token, themeButton()), offline, membership.notice, main, dialog.root);
  addEventListener("hashchange", () => {
    show();
    main.querySelector("h1")?.focus();
  });
  show();
}

start();
