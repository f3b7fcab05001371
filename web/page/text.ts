// Sizes, counts and names, as the page shows them.

export function formatCount(count: number, unit: string): string {
  return `${count.toLocaleString("en")} ${unit}${count === 1 ? "" : "s"}`;
}

/** In units of a thousand, with three digits. */
export function formatSize(bytes: number): string {
  if (bytes < 1000) {
    return formatCount(bytes, "byte");
  }
  const rounded = Number(bytes.toPrecision(3));
  const units = ["kB", "MB", "GB", "TB"];
  const power = Math.min(Math.floor(Math.log10(rounded) / 3), units.length);
  return `${(rounded / 1000 ** power).toLocaleString("en")} ${units[power - 1] ?? ""}`;
}

/** Spells out the characters that would hide part of a name, or reverse it to fake its suffix. */
export function visible(name: string): string {
  const maxLength = 1000;
  const shown = name.length > maxLength ? `${name.slice(0, maxLength)}…` : name;
  return shown.replace(
    /[\p{Control}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export const huffSuffix = /\.huff$/i;

export function restoredName(name: string): string {
  const stem = name.replace(huffSuffix, "");
  return stem === name || stem === "" ? `restored-${name}` : stem;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1) || "unnamed";
}
