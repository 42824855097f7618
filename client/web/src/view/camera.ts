import { create } from "@bufbuild/protobuf";
import { Vec3Schema, type Camera, type SceneInfo, type Vec3 } from "../api.js";

type Vector = Pick<Vec3, "x" | "y" | "z">;

const STEEPEST_ELEVATION = (89 * Math.PI) / 180;
const DOLLY_STEP = 0.85;
// In scene sizes.
const NEAREST_TARGET = 0.01;
const FARTHEST_TARGET = 50;
const ZERO = { x: 0, y: 0, z: 0 };

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
const dot = (a: Vector, b: Vector) => a.x * b.x + a.y * b.y + a.z * b.z;
const lengthOf = (a: Vector) => Math.hypot(a.x, a.y, a.z);
/** a + b * share */
const plus = (a: Vector, b: Vector, share = 1) =>
  create(Vec3Schema, { x: a.x + b.x * share, y: a.y + b.y * share, z: a.z + b.z * share });
const unit = (a: Vector) => plus(ZERO, a, 1 / lengthOf(a));
const cross = (a: Vector, b: Vector) => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});

/** About an axis at right angles to it or not: Rodrigues' formula. */
function rotated(a: Vector, axis: Vector, angle: number): Vector {
  const along = plus(ZERO, axis, dot(axis, a) * (1 - Math.cos(angle)));
  return plus(plus(along, a, Math.cos(angle)), cross(axis, a), Math.sin(angle));
}

export function isComplete(camera?: Camera): camera is Camera {
  return Boolean(camera?.eye && camera.target && camera.up && camera.lens.case);
}

/** A camera in its scene. Each move gives a new camera, as the desktop viewer's does. */
export class Rig {
  readonly sceneSize: number;
  readonly #camera: Camera;
  readonly #centre: Vector;
  readonly #eye: Vector;
  readonly #target: Vector;
  readonly #distance: number;
  readonly #forward: Vector;
  readonly #right: Vector;
  readonly #up: Vector;
  readonly #vertical: Vec3;

  constructor(camera: Camera, { boundsMin, boundsMax }: SceneInfo, worldUp: Vector = { x: 0, y: 1, z: 0 }) {
    const diagonal = plus(boundsMax ?? ZERO, boundsMin ?? ZERO, -1);
    this.sceneSize = lengthOf(diagonal) || 1;
    this.#centre = plus(boundsMin ?? ZERO, diagonal, 0.5);
    this.#camera = camera;
    this.#eye = camera.eye ?? ZERO;
    this.#target = camera.target ?? ZERO;
    const sight = plus(this.#target, this.#eye, -1);
    this.#distance = lengthOf(sight);
    this.#forward = unit(sight);
    this.#right = unit(cross(this.#forward, camera.up ?? worldUp));
    this.#up = cross(this.#right, this.#forward);
    // A scene's camera has an `up` that leans with its pitch. Turning about that would tilt the horizon.
    const level = Math.abs(dot(this.#right, worldUp)) < 1e-3 && dot(this.#up, worldUp) > -1e-3;
    this.#vertical = unit(level ? worldUp : (camera.up ?? worldUp));
  }

  orbit(yaw: number, pitch: number): Camera {
    return { ...this.#camera, eye: plus(this.#target, this.#turned(yaw, pitch), -this.#distance), up: this.#vertical };
  }

  look(yaw: number, pitch: number): Camera {
    return { ...this.#camera, target: plus(this.#eye, this.#turned(yaw, pitch), this.#distance), up: this.#vertical };
  }

  /** In heights of the picture, which has `rows` pixels. */
  pan(x: number, y: number, rows: number): Camera {
    const { lens } = this.#camera;
    let height = lens.case === "orthographicHeight" ? lens.value : 0;
    if (lens.case === "pinhole") height = (this.#distance * rows) / lens.value.fy;
    if (lens.case === "fovDegrees") height = 2 * this.#distance * Math.tan((lens.value * Math.PI) / 360);
    return this.#shifted(plus(plus(ZERO, this.#up, y * height), this.#right, -x * height));
  }

  dolly(steps: number): Camera {
    const { lens } = this.#camera;
    const [factor, farthest] = [DOLLY_STEP ** steps, this.sceneSize * FARTHEST_TARGET];
    if (lens.case === "orthographicHeight")
      return { ...this.#camera, lens: { ...lens, value: clamp(lens.value * factor, this.sceneSize * 1e-5, farthest) } };
    const distance = Math.min(this.#distance * factor, Math.max(this.#distance, farthest));
    const eye = plus(this.#target, this.#forward, -distance);
    const target = plus(eye, this.#forward, Math.max(distance, this.sceneSize * NEAREST_TARGET));
    return { ...this.#camera, eye, target };
  }

  /** Brings things `scale` times as near. */
  pinch(scale: number): Camera {
    return this.dolly(-Math.log(scale) / Math.log(DOLLY_STEP));
  }

  /** In scene sizes. */
  fly(right: number, up: number, forward: number): Camera {
    const way = plus(plus(plus(ZERO, this.#right, right), this.#vertical, up), this.#forward, forward);
    return this.#shifted(plus(ZERO, way, this.sceneSize));
  }

  /** The whole scene or the box, from the present direction. */
  frame(aspect: number, box?: [Vector, Vector]): Camera {
    const diagonal = box && plus(box[1], box[0], -1);
    const centre = diagonal ? plus(box[0], diagonal, 0.5) : plus(this.#centre, ZERO);
    const radius = ((diagonal && lengthOf(diagonal)) || this.sceneSize) / 2;
    const narrowing = Math.min(aspect, 1);
    const placed = (distance: number, lens: Camera["lens"]) => ({
      ...this.#camera,
      eye: plus(centre, this.#forward, -distance),
      target: centre,
      lens,
    });
    const { lens } = this.#camera;
    if (lens.case === "orthographicHeight") return placed(2 * radius, { ...lens, value: (2 * radius) / narrowing });
    const value = lens.case === "fovDegrees" ? lens.value : 45;
    const halfAngle = Math.atan(Math.tan((value * Math.PI) / 360) * narrowing);
    return placed(radius / Math.sin(halfAngle), { case: "fovDegrees", value });
  }

  aimAt(target: Vec3): Camera {
    return { ...this.#camera, target, up: this.#vertical };
  }

  #turned(yaw: number, pitch: number): Vector {
    const elevation = Math.asin(clamp(dot(this.#forward, this.#vertical), -1, 1));
    const rise = clamp(elevation - pitch, -STEEPEST_ELEVATION, STEEPEST_ELEVATION) - elevation;
    return rotated(rotated(this.#forward, this.#right, rise), this.#vertical, -yaw);
  }

  #shifted(shift: Vector): Camera {
    return { ...this.#camera, eye: plus(this.#eye, shift), target: plus(this.#target, shift) };
  }
}
