import { type Api, pathOf } from "../api";
import type { Outcome } from "../outcome";
import { button } from "../widgets";

export function deleteButton(api: Api, section: "streams" | "queries", name: string, outcome: Outcome): HTMLElement {
  const remove = async () => {
    await api.send("DELETE", pathOf(section, name));
    location.hash = `#/${section}`;
  };
  const question = `Delete “${name}” and its ${section === "streams" ? "elements" : "reports"}?`;
  return button("Delete", () => confirm(question) && outcome.of(remove), "danger");
}
