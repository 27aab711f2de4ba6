import { button } from "./widgets";

/** Switches between light and dark. Until it is used, the system decides. */
export function themeButton(): HTMLElement {
  const { style } = document.documentElement;
  style.colorScheme = localStorage.getItem("theme") ?? "";
  return button("Theme", () => {
    const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = isDark ? "light" : "dark";
    localStorage.setItem("theme", style.colorScheme);
    document.dispatchEvent(new Event("themechange"));
  });
}
