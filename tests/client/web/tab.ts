import assert from "node:assert/strict";
import type { TestContext } from "node:test";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import type { FarframeView } from "../../../client/web/src/index.js";
import { PATIENCE_MS } from "./programs.js";

export interface Picture {
  width: number;
  height: number;
  rgba: number[];
}

export function pixelOf({ width, rgba }: Picture, x: number, y: number): number[] {
  return rgba.slice(4 * (y * width + x), 4 * (y * width + x) + 3);
}

/** A page with a <farframe-view>. An exception in it, or a breach of its content policy, fails the test. */
export class Tab {
  private constructor(readonly page: Page) {}

  static async open(test: TestContext, browser: Browser, url: string, options: BrowserContextOptions = {}) {
    const page = await browser.newPage({ viewport: { width: 241, height: 244 }, ...options });
    const faults: string[] = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
    test.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(url);
    return new Tab(page);
  }

  /** Runs in the page. */
  ask<Result>(question: (view: FarframeView) => Result | Promise<Result>): Promise<Result> {
    return this.page.locator("farframe-view").evaluate(question);
  }

  async until(condition: (view: FarframeView) => unknown): Promise<void> {
    for (const deadline = Date.now() + PATIENCE_MS; !(await this.ask(condition)); await this.page.waitForTimeout(25))
      assert.ok(Date.now() < deadline, `waited in vain for ${String(condition)}`);
  }

  async restingPicture(): Promise<Picture> {
    await this.until((view) => view.atRest && view.delivery.lossless);
    return this.ask(({ canvas, canvas: { width, height } }) => {
      return { width, height, rgba: [...(canvas.getContext("2d")?.getImageData(0, 0, width, height).data ?? [])] };
    });
  }

  /** For each quarter of the resting picture, the channel that stands out there. */
  async quarters(): Promise<string> {
    const picture = await this.restingPicture();
    const nameAt = (x: number, y: number) => {
      const color = pixelOf(picture, Math.floor(x * picture.width), Math.floor(y * picture.height));
      const [, middle = 0, most = 0] = [...color].sort((a, b) => a - b);
      return most - middle > 80 ? "RGB".charAt(color.indexOf(most)) : "-";
    };
    return nameAt(0.3, 0.3) + nameAt(0.7, 0.3) + nameAt(0.3, 0.7) + nameAt(0.7, 0.7);
  }

  /** As the server rendered it. */
  async eye(): Promise<[number, number, number]> {
    await this.until((view) => view.atRest);
    const { x = NaN, y = NaN, z = NaN } = (await this.ask((view) => view.frame?.info?.camera?.camera?.eye)) ?? {};
    return [x, y, z];
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async drop(...files: string[]): Promise<void> {
    const devTools = await this.page.context().newCDPSession(this.page);
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await devTools.send("Input.dispatchDragEvent", {
        type,
        x: 100,
        y: 100,
        data: { items: [], files, dragOperationsMask: 1 },
      });
  }
}
