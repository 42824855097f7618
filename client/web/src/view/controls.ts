import type { FarframeView } from "./element.js";

interface Pixel {
  x: number;
  y: number;
}

const RADIANS_PER_PIXEL = 0.005;
const CLICK_SLACK_PIXELS = 5;
/** In scene sizes a second. */
const FLYING_SPEED = 0.15;
const TURNING_SPEED = 1.5;
/** By their place on the keyboard, so that they lie together in any layout. */
const HELD_KEYS = /^(Key[WASDQE]|Arrow.*|Equal|Minus|NumpadAdd|NumpadSubtract)$/;

function pixelAt(canvas: HTMLCanvasElement, { clientX, clientY }: MouseEvent): Pixel | undefined {
  const [box, { width, height }] = [canvas.getBoundingClientRect(), canvas];
  const scale = Math.min(box.width / width, box.height / height);
  const x = Math.floor((clientX - box.x - box.width / 2) / scale + width / 2);
  const y = Math.floor((clientY - box.y - box.height / 2) / scale + height / 2);
  return x >= 0 && y >= 0 && x < width && y < height ? { x, y } : undefined;
}

async function orbitSurfaceAt(view: FarframeView, { x, y }: Pixel): Promise<void> {
  const { frontSurface, surface } = await view.pick(x, y);
  const position = (frontSurface ?? surface)?.position;
  if (position) view.move((rig) => rig.aimAt(position));
}

/** Moves the camera by mouse, touch and keys. */
export function steer(surface: HTMLElement, view: FarframeView, onPick: (pixel: Pixel) => void): void {
  const { canvas } = view;
  const pointers = new Map<number, Pixel>();
  const held = new Set<string>();
  let [travel, speed, hurry, ticking] = [0, FLYING_SPEED, false, false];

  const turn = (yaw: number, pitch: number, looking = view.flying) =>
    view.move((rig) => (looking ? rig.look(yaw, pitch) : rig.orbit(yaw, pitch)));
  const pan = (x: number, y: number) =>
    view.move((rig) => rig.pan(x / surface.clientHeight, y / surface.clientHeight, canvas.height));

  surface.onpointerdown = (event) => {
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    travel = pointers.size > 1 ? Infinity : 0;
  };
  surface.onpointerup = surface.onpointercancel = (event) => pointers.delete(event.pointerId);
  surface.onpointermove = (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const [x, y] = [event.x - before.x, event.y - before.y];
    travel = Math.max(travel, Math.hypot(x, y));
    if (travel < CLICK_SLACK_PIXELS) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const spread = (point: Pixel) => Math.max(1, Math.hypot(point.x - other.x, point.y - other.y));
      const scale = spread(event) / spread(before);
      view.move((rig) => (view.flying ? rig.fly(0, 0, speed * Math.log(scale)) : rig.pinch(scale)));
      pan(x / 2, y / 2);
    } else if (event.shiftKey || event.buttons & 4) {
      pan(x, y);
    } else {
      turn(x * RADIANS_PER_PIXEL, y * RADIANS_PER_PIXEL, view.flying || Boolean(event.buttons & 2));
    }
  };
  surface.onclick = (event) => {
    const pixel = pixelAt(canvas, event);
    if (pixel && travel < CLICK_SLACK_PIXELS) onPick(pixel);
  };
  surface.ondblclick = (event) => {
    const pixel = pixelAt(canvas, event);
    if (pixel && view.sessionId) orbitSurfaceAt(view, pixel).catch(reportError);
  };
  surface.oncontextmenu = () => false;
  surface.onwheel = (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as small steps with Ctrl.
    const steps = -event.deltaY / (event.deltaMode === event.DOM_DELTA_PIXEL ? (event.ctrlKey ? 20 : 100) : 3);
    if (view.flying) speed = Math.min(Math.max(speed * 1.25 ** steps, 1e-4), 10);
    else view.move((rig) => rig.dolly(steps));
  };

  const advance = (seconds: number) => {
    const axis = (more: string, less: string) => (Number(held.has(more)) - Number(held.has(less))) * seconds;
    const flight = [axis("KeyD", "KeyA"), axis("KeyE", "KeyQ"), axis("KeyW", "KeyS")] as const;
    const [x, y] = [axis("ArrowRight", "ArrowLeft"), axis("ArrowDown", "ArrowUp")];
    const nearer = axis("Equal", "Minus") + axis("NumpadAdd", "NumpadSubtract");
    const pace = speed * (hurry ? 4 : 1);
    if (flight.some(Boolean)) view.move((rig) => rig.fly(flight[0] * pace, flight[1] * pace, flight[2] * pace));
    if ((x || y) && hurry) pan(-x * surface.clientHeight, -y * surface.clientHeight);
    else if (x || y) turn(x * TURNING_SPEED, y * TURNING_SPEED);
    if (nearer) view.move((rig) => rig.dolly(nearer * 6));
  };
  const tick = (before: number) => {
    ticking = held.size > 0;
    const now = performance.now();
    advance(Math.min(now - before, 250) / 1000);
    if (ticking) requestAnimationFrame(() => tick(now));
  };
  surface.onkeydown = (event) => {
    hurry = event.shiftKey;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Home") view.camera = view.homeCamera;
    else if (event.key === "End") view.move((rig) => rig.frame(canvas.width / canvas.height));
    else if (event.key === "Enter") onPick({ x: canvas.width >> 1, y: canvas.height >> 1 });
    else if (HELD_KEYS.test(event.code)) held.add(event.code);
    else return;
    event.preventDefault();
    if (!ticking) tick(performance.now() - 1000 / 60);
  };
  surface.onkeyup = (event) => {
    hurry = event.shiftKey;
    held.delete(event.code);
  };
  surface.onblur = () => held.clear();
}
