export function count(value: number): string {
  return value.toLocaleString("en");
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function bytes(value: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, value)) / 10));
  return `${(value / 1024 ** power).toLocaleString("en", { maximumFractionDigits: 1 })} ${["B", "KiB", "MiB", "GiB"][power]}`;
}

/** In UTC, to the millisecond at most, and without the date if that is today. */
export function instant(text: string | null): string {
  if (text === null) return "none yet";
  const [date, time = ""] = text.replace(/(\.\d{3})\d+/, "$1").split("T");
  return date === new Date().toISOString().slice(0, 10) ? time : `${date} ${time}`;
}
