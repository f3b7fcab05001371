// The table of an archive's members, with its filter.
import { create, element } from "./dom.ts";
import type { Member } from "./messages.ts";
import { formatCount, formatSize, visible } from "./text.ts";

/** Laying out tens of thousands of rows would freeze the page at every key. */
const rowsAtOnce = 200;

const section = element("members", HTMLElement);
const filter = element("filter", HTMLInputElement);
const count = element("match-count", HTMLElement);
const rows = element("rows", HTMLTableSectionElement);
const more = element("more", HTMLButtonElement);

type Save = (name: string, entry: number) => void;

let archive: { members: Member[]; keys: string[]; save: Save } | undefined;
let matches: Member[] = [];

/** macOS stores an accent apart from its letter, while a keyboard joins them. */
function searchKey(text: string): string {
  return text.normalize().toLowerCase();
}

function formatDate(seconds: number | undefined): string {
  const date = new Date((seconds ?? NaN) * 1000);
  return Number.isNaN(date.getTime()) ? "" : dateFormat.format(date);
}
const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function rowFor({ name, size, modified, entry, note }: Member): HTMLTableRowElement {
  // A long path then wraps after a slash, rather than within a word.
  const components = visible(name)
    .split(/(?<=\/)/)
    .flatMap((part) => [part, create("wbr", "")]);
  const title = create("td", "name", create("bdi", "", ...components));
  if (note !== undefined) {
    title.append(" ", create("small", "", visible(note)));
  }
  const action = create("td", "action");
  if (entry !== undefined) {
    const button = create("button", "", "Save");
    button.setAttribute("aria-label", `Save ${visible(name)}`);
    button.addEventListener("click", () => archive?.save(name, entry));
    action.append(button);
  }
  return create(
    "tr",
    "",
    title,
    create("td", "date", formatDate(modified)),
    create("td", "size", size === undefined ? "" : formatSize(size)),
    action,
  );
}

function showMoreRows(): HTMLTableRowElement[] {
  const added = matches.slice(rows.rows.length, rows.rows.length + rowsAtOnce).map(rowFor);
  rows.append(...added);
  more.hidden = rows.rows.length === matches.length;
  const all = formatCount(matches.length, filter.value === "" ? "member" : "matching member");
  count.textContent = more.hidden
    ? all
    : `First ${rows.rows.length.toLocaleString("en")} of ${all}`;
  return added;
}

function applyFilter(): void {
  const wanted = searchKey(filter.value);
  const { members = [], keys = [] } = archive ?? {};
  matches = members.filter((_, index) => keys[index]?.includes(wanted));
  rows.replaceChildren();
  showMoreRows();
}

export function showMembers(members: Member[], save: Save): void {
  archive = { members, keys: members.map(({ name }) => searchKey(name)), save };
  filter.value = "";
  applyFilter();
  section.hidden = false;
}

export function hideMembers(): void {
  archive = undefined;
  applyFilter();
  section.hidden = true;
}

filter.addEventListener("input", applyFilter);
more.addEventListener("click", () => {
  // The keyboard goes on from the first new row, and not from below the last.
  const [first] = showMoreRows();
  first?.setAttribute("tabindex", "-1");
  first?.focus();
});
