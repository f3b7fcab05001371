// Takes the user's file, and shows and saves what comes of it.
import { create, element } from "./dom.ts";
import { abandonJob, type Ending, runJob } from "./jobs.ts";
import { hideMembers, showMembers } from "./members.ts";
import { type Job, sizeLimit } from "./messages.ts";
import { baseName, formatCount, formatSize, restoredName, visible } from "./text.ts";

const picker = element("picker", HTMLInputElement);
const notice = element("notice", HTMLElement);
const result = element("result", HTMLElement);
const resultTitle = element("result-title", HTMLElement);
const resultText = element("result-text", HTMLElement);
const sizes = element("sizes", HTMLElement);
const resultButton = element("result-button", HTMLButtonElement);

/** The browser keeps a blob for as long as it has an address. */
let savedUrl: string | undefined;

function forgetSaved(): void {
  if (savedUrl !== undefined) {
    URL.revokeObjectURL(savedUrl);
  }
  savedUrl = undefined;
}

function save(content: Blob, name: string): void {
  forgetSaved();
  const link = create("a", "");
  link.href = savedUrl = URL.createObjectURL(content);
  link.download = name;
  link.click();
}

function tell(message: string, tone: "plain" | "failure" = "plain"): void {
  notice.className = tone;
  notice.textContent = message;
}

/** Says why a job has given nothing. */
function explain(ending: Ending, name: string): void {
  if (ending.kind === "failed") {
    tell(`“${visible(name)}” ${ending.reason} Nothing was saved.`, "failure");
  } else if (ending.kind === "cancelled") {
    tell("Cancelled. Nothing was saved.");
  }
}

interface Result {
  title: string;
  text: string;
  original: number;
  compressed: number;
  button: string;
  action: () => void;
}

function sizeEntry(label: string, bytes: number): HTMLElement {
  const exact = create("small", "", bytes < 1000 ? "" : formatCount(bytes, "byte"));
  return create(
    "div",
    "",
    create("dt", "", label),
    create("dd", "", formatSize(bytes), " ", exact),
  );
}

function showResult({ title, text, original, compressed, button, action }: Result): void {
  resultTitle.textContent = visible(title);
  resultText.textContent = text;
  sizes.replaceChildren(sizeEntry("Original", original), sizeEntry("Compressed", compressed));
  resultButton.textContent = button;
  resultButton.onclick = action;
  result.hidden = false;
  resultTitle.focus();
}

/** Saves a file at once, and again on request, since a browser may block the first try. */
function offer(content: Blob, facts: Omit<Result, "button" | "action">): void {
  const action = (): void => {
    save(content, facts.title);
  };
  showResult({ ...facts, button: "Save again", action });
  action();
}

function describeSaving(original: number, compressed: number): string {
  if (compressed >= original) {
    return "It is no smaller: the original is tiny, or is compressed already.";
  }
  const share = Number(((100 * compressed) / original).toPrecision(3));
  return `It takes ${share}% of the original's size.`;
}

/** Saves a member of the archive that is shown, or all of it. */
async function saveFromArchive(job: Job, name: string): Promise<void> {
  tell("");
  forgetSaved();
  const ending = await runJob(job, name);
  if (ending.kind === "restored") {
    save(ending.content, baseName(name));
    tell(`“${visible(baseName(name))}” goes to your downloads.`);
  } else {
    explain(ending, name);
  }
}

function showArchive(file: File, tarSize: number, text: string): void {
  showResult({
    title: file.name,
    text,
    original: tarSize,
    compressed: file.size,
    button: "Save the whole tar",
    action: () => void saveFromArchive({ kind: "restore", file }, restoredName(file.name)),
  });
}

function clear(): void {
  abandonJob();
  tell("");
  result.hidden = true;
  resultButton.onclick = null;
  hideMembers();
  forgetSaved();
}

async function open(file: File): Promise<void> {
  clear();
  const ending = await runJob({ kind: "open", file }, file.name);
  switch (ending.kind) {
    case "compressed":
      offer(ending.content, {
        title: `${file.name}.huff`,
        text: `Compressed, and sent to your downloads. ${describeSaving(file.size, ending.content.size)}`,
        original: file.size,
        compressed: ending.content.size,
      });
      break;
    case "restored":
      offer(ending.content, {
        title: restoredName(file.name),
        text: "Restored, checked, and sent to your downloads.",
        original: ending.content.size,
        compressed: file.size,
      });
      break;
    case "listed":
      showArchive(
        file,
        ending.tarSize,
        "Save single files from this archive, or all as one tar file.",
      );
      showMembers(ending.members, (name, entry) => {
        void saveFromArchive({ kind: "extract", file, entry }, name);
      });
      break;
    case "unlisted":
      showArchive(file, ending.tarSize, `Its members cannot be shown. ${ending.reason}`);
      break;
    default:
      explain(ending, file.name);
  }
}

function takeDrop({ files, items }: DataTransfer): void {
  const [file] = files;
  if (file === undefined) {
    return;
  }
  if (files.length > 1) {
    clear();
    tell("Please drop one file at a time.", "failure");
  } else if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
    clear();
    tell(`“${visible(file.name)}” is a folder. This page takes single files.`, "failure");
  } else {
    void open(file);
  }
}

element("limit", HTMLElement).textContent = formatSize(sizeLimit);
element("pick", HTMLButtonElement).addEventListener("click", () => {
  picker.click();
});
picker.addEventListener("change", () => {
  const file = picker.files?.[0];
  picker.value = ""; // Otherwise, picking the same file again would count as no change.
  if (file !== undefined) {
    void open(file);
  }
});

// The whole window takes a drop, since the browser would leave the page for one that missed.
window.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
window.addEventListener("dragleave", () => {
  document.body.classList.remove("dragging");
});
window.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  if (event.dataTransfer) {
    takeDrop(event.dataTransfer);
  }
});
