import { create } from "@bufbuild/protobuf";
import { SizeSchema, type Size } from "../api.js";

const [LEAST_SIDE, MOST_SIDE] = [16, 4096];
/** Each size costs the server new images and a keyframe, so one that is being dragged is waited out. */
const SETTLING_MS = 120;

/** Reports the element's size in device pixels whenever that or the pixel ratio changes. Returns what stops it. */
export function followSize(element: Element, report: (size: Size) => void): () => void {
  let timer: number | undefined;
  const observer = new ResizeObserver(([entry]) => {
    if (!entry) return;
    let [width, height] = [entry.contentRect.width * devicePixelRatio, entry.contentRect.height * devicePixelRatio];
    // Safari has no such box, and where a pixel ratio is only emulated it holds the real one's pixels.
    const exact = (entry.devicePixelContentBoxSize as ResizeObserverSize[] | undefined)?.[0];
    if (exact && Math.abs(exact.inlineSize - width) <= 2) [width, height] = [exact.inlineSize, exact.blockSize];
    if (timer !== undefined && width * height === 0) return;
    const scale = Math.min(1, MOST_SIDE / Math.max(width, height));
    const side = (pixels: number) => Math.max(LEAST_SIDE, Math.round(pixels * scale));
    const size = create(SizeSchema, { width: side(width), height: side(height) });
    clearTimeout(timer);
    timer = window.setTimeout(() => report(size), timer === undefined ? 0 : SETTLING_MS);
  });
  const stopped = new AbortController();
  const observe = () => {
    observer.disconnect();
    observer.observe(element);
    const ratio = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    ratio.addEventListener("change", observe, { once: true, signal: stopped.signal });
  };
  observe();
  return () => {
    stopped.abort();
    observer.disconnect();
    clearTimeout(timer);
  };
}
