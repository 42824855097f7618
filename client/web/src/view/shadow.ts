import type { Progress } from "../api.js";
import type { Status } from "../link/session.js";

const STYLE = `
:host { display: block; position: relative; overflow: hidden; height: 480px; background: #0d0f12; color: #e2e6ed; }
:host([hidden]), [hidden] { display: none !important; }
.surface, canvas, .wipe { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; }
.surface { touch-action: none; user-select: none; -webkit-user-select: none; outline: none; }
.surface:focus-visible::after { content: ""; position: absolute; inset: 0; border: 2px solid #5cabff88; }
canvas { object-fit: contain; }
.second { clip-path: inset(0 0 0 var(--wipe, 50%)); }
.wipe { left: -12px; width: calc(100% + 24px); appearance: none; background: none; pointer-events: none; outline: 0; }
${["-webkit-slider-thumb", "-moz-range-thumb"]
  .map(
    (thumb) => `
.wipe::${thumb} {
  appearance: none; pointer-events: auto; cursor: ew-resize; width: 24px; height: 200vh; border: 0; border-radius: 0;
  background: radial-gradient(circle, var(--handle, #fff) 9px, #0006 10px, #0000 12px),
    linear-gradient(var(--handle, #fff) 0 0) center / 2px no-repeat;
}`,
  )
  .join("")}
.wipe:focus-visible { --handle: #5cabff; }
[role=status] {
  position: absolute; left: 50%; top: 50%; translate: -50% -50%; box-sizing: border-box; width: min(360px, 88%);
  display: grid; gap: 10px; justify-items: center; padding: 16px 20px; text-align: center; overflow-wrap: anywhere;
  background: #171a1fee; border: 1px solid #2a303a; border-radius: 10px; box-shadow: 0 8px 30px #0007;
}
[role=status] span::first-letter { text-transform: uppercase; }
progress { width: 100%; height: 8px; accent-color: #5cabff; color-scheme: dark; }
button { font: inherit; color: #a5d0ff; background: #213a59; border: 0; border-radius: 6px; padding: 6px 14px; }`;

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Record<string, string> = {}) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** What is inside a <farframe-view>. */
export class Shadow {
  readonly surface = make("div", {
    class: "surface",
    tabindex: "0",
    role: "application",
    "aria-label": "The picture. Arrows orbit, plus and minus zoom, W A S D move, and Enter picks the middle.",
  });
  readonly retry = make("button");
  readonly #second: HTMLCanvasElement;
  readonly #wipe = make("input", { class: "wipe", type: "range", step: "any", "aria-label": "Wipe" });
  readonly #card = make("div", { role: "status", part: "status" });
  readonly #sentence = make("span");
  readonly #bar = make("progress", { "aria-label": "Progress" });

  constructor(host: HTMLElement, first: HTMLCanvasElement, second: HTMLCanvasElement) {
    const root = host.attachShadow({ mode: "open", delegatesFocus: true });
    const sheet = new CSSStyleSheet(); // which a strict content security policy allows, unlike <style>
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    this.#second = second;
    second.className = "second";
    this.#wipe.oninput = () => second.style.setProperty("--wipe", `${this.#wipe.value}%`);
    this.retry.textContent = "Try again";
    this.surface.append(first, second);
    this.#card.append(this.#sentence, this.#bar, this.retry);
    root.append(this.surface, this.#wipe, make("slot"), this.#card);
    this.showWipe(false);
  }

  showWipe(shown: boolean): void {
    this.#wipe.hidden = this.#second.hidden = !shown;
  }

  showStatus(status: Status, upload?: Progress): void {
    const error = "error" in status && !upload ? status.error.message : undefined;
    const progress = upload ?? ("progress" in status ? status.progress : undefined);
    this.#card.hidden = status.link === "open" && !progress;
    this.#sentence.textContent =
      error === undefined
        ? `${progress?.stage ?? "opening"}…`
        : error + (status.link === "ended" ? "" : " Reconnecting…");
    this.#bar.hidden = status.link === "ended" && !upload;
    this.retry.hidden = !this.#bar.hidden;
    if (progress?.total) this.#bar.value = Number(progress.done) / Number(progress.total);
    else this.#bar.removeAttribute("value");
  }
}
