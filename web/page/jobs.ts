// Runs one job at a time in a worker, with a progress bar and a way to cancel.
import { element } from "./dom.ts";
import type { Job, Outcome, Progress } from "./messages.ts";
import { visible } from "./text.ts";

/** The build puts the bundled code of worker/main.ts here. */
declare const WORKER_SOURCE: string;
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

const panel = element("working", HTMLElement);
const label = element("working-label", HTMLElement);
const bar = element("progress", HTMLProgressElement);
const cancelButton = element("cancel", HTMLButtonElement);

/** A job is replaced when the user starts another before it ends. */
export type Ending = Outcome | { kind: "cancelled" | "replaced" };

/** Ends the job under way. */
let end: ((ending: Ending) => void) | undefined;

export function abandonJob(): void {
  end?.({ kind: "replaced" });
}

/** `name` is what the user knows the job by. */
export function runJob(job: Job, name: string): Promise<Ending> {
  abandonJob();
  const focused = document.activeElement;
  label.textContent = `Opening ${visible(name)}`;
  bar.removeAttribute("value");
  panel.hidden = false;
  cancelButton.focus({ preventScroll: true });

  return new Promise((resolve) => {
    // Ending a worker stops it at once, wherever it is, and frees all of its memory.
    const worker = new Worker(workerUrl);
    end = (ending) => {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
      end = undefined;
      if (document.activeElement === cancelButton && focused instanceof HTMLElement) {
        focused.focus({ preventScroll: true });
      }
      panel.hidden = true;
      resolve(ending);
    };
    worker.onmessage = ({ data }: MessageEvent<Progress | Outcome>) => {
      if (data.kind === "progress") {
        label.textContent = `${data.activity} ${visible(name)}`;
        bar.value = data.fraction;
      } else {
        end?.(data);
      }
    };
    worker.onerror = () =>
      end?.({ kind: "failed", reason: "could not be opened in this browser." });
    worker.postMessage(job);
  });
}

cancelButton.addEventListener("click", () => end?.({ kind: "cancelled" }));
window.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    end?.({ kind: "cancelled" });
  }
});
