"""Cameras, and their poses and lenses in other libraries' conventions."""
from dataclasses import dataclass
from typing import Any, Iterable, Literal, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._api import message
from .errors import Error

Vector = Sequence[float] | NDArray[Any]
#: A camera's own axes. OpenGL's has +Y up and looks down -Z; OpenCV's has +Y down and looks down +Z.
Convention = Literal["opengl", "opencv"]


def _matrix(numbers: ArrayLike, side: int, what: str) -> NDArray[np.float64]:
    matrix = np.asarray(numbers, np.float64)
    if matrix.shape != (side, side) or not np.isfinite(matrix).all():
        raise Error(f"{what} takes a {side}x{side} matrix of finite numbers.")
    return matrix


def axis_signs(convention: Convention) -> tuple[int, int, int, int]:
    """What a pose's columns are multiplied by on the way from OpenGL's convention, or to it."""
    if convention not in ("opengl", "opencv"):
        raise Error(f"There is no convention {convention!r}; choose 'opengl' or 'opencv'.")
    return (1, 1, 1, 1) if convention == "opengl" else (1, -1, -1, 1)


class Intrinsics(NamedTuple):
    """A pinhole camera, in pixels. The picture's top left corner is (0, 0), so its first pixel is at (0.5, 0.5)."""

    fx: float
    fy: float
    cx: float
    cy: float

    @staticmethod
    def from_opencv(matrix: ArrayLike) -> "Intrinsics":
        """From a 3x3 camera matrix. OpenCV has the first pixel's centre at (0, 0)."""
        (fx, skew, cx), (zero, fy, cy), last = _matrix(matrix, 3, "from_opencv").tolist()
        if [skew, zero, *last] != [0, 0, 0, 0, 1]:
            raise Error("A camera matrix is [[fx, 0, cx], [0, fy, cy], [0, 0, 1]]; skew cannot be rendered.")
        return Intrinsics(fx, fy, cx + 0.5, cy + 0.5)

    def to_opencv(self) -> NDArray[np.float64]:
        return np.array([[self.fx, 0, self.cx - 0.5], [0, self.fy, self.cy - 0.5], [0, 0, 1]], np.float64)


@dataclass(frozen=True, kw_only=True)
class Camera:
    """What is left out comes from the scene's camera `name`, else its first, else a view that frames the scene.

    Space is glTF's: right-handed, +Y up. The lens is one of `fov` (vertical, in degrees), `ortho` (the height that
    the picture covers) and `intrinsics`. Nothing nearer than `near` or farther than `far` is drawn; a scene's camera
    brings its own, for as long as the view has its pose.
    """

    name: str | int = ""
    eye: Vector | None = None
    target: Vector | None = None
    up: Vector | None = None
    fov: float | None = None
    ortho: float | None = None
    intrinsics: Intrinsics | None = None
    near: float | None = None
    far: float | None = None

    def __post_init__(self) -> None:
        if sum(lens is not None for lens in (self.fov, self.ortho, self.intrinsics)) > 1:
            raise Error("A camera has one lens; give only one of fov, ortho and intrinsics.")
        if any(vector is not None and len(vector) != 3 for vector in (self.eye, self.target, self.up)):
            raise Error("A camera's eye, target and up each take three numbers.")

    @staticmethod
    def from_pose(world_from_camera: ArrayLike, convention: Convention = "opengl", *, fov: float | None = None,
                  ortho: float | None = None, intrinsics: Intrinsics | None = None, near: float | None = None,
                  far: float | None = None) -> "Camera":
        """From a 4x4 matrix for column vectors, whose last column is the eye."""
        pose = _matrix(world_from_camera, 4, "A pose") * axis_signs(convention)
        turn = pose[:3, :3]
        if np.abs(turn.T @ turn - np.eye(3)).max() > 1e-2 or np.linalg.det(turn) < 0 or np.any(pose[3, :3].round(6)):
            raise Error("A pose is a rotation, with a translation in its last column; this one is scaled, mirrored "
                        "or transposed.")
        _, up, back, eye = pose[:3].T
        return Camera(eye=tuple(eye.tolist()), target=tuple((eye - back).tolist()), up=tuple(up.tolist()), fov=fov,
                      ortho=ortho, intrinsics=intrinsics, near=near, far=far)

    def pose(self, convention: Convention = "opengl") -> NDArray[np.float64]:
        """The 4x4 matrix from the camera's space to the world's. Without `up`, +Y is taken."""
        if self.eye is None or self.target is None:
            raise Error("This camera leaves its pose to the scene; render it, and ask the frame for its pose.")
        back = np.asarray(self.eye, np.float64) - self.target
        right = np.cross(np.asarray((0, 1, 0) if self.up is None else self.up, np.float64), back)
        if not right.any():
            raise Error("The camera's target is at its eye, or straight along its up; move one of them.")
        pose = np.eye(4)
        pose[:3, :3] = np.transpose([axis / np.linalg.norm(axis) for axis in (right, np.cross(back, right), back)])
        pose[:3, 3] = self.eye
        return pose * axis_signs(convention)

    def to_message(self) -> Any:
        def named(names: Iterable[str], numbers: Vector | None) -> dict[str, float] | None:
            return None if numbers is None else dict(zip(names, map(float, numbers)))

        return message("Camera", name=str(self.name), eye=named("xyz", self.eye), target=named("xyz", self.target),
                       up=named("xyz", self.up), fov_degrees=self.fov, orthographic_height=self.ortho,
                       pinhole=named(Intrinsics._fields, self.intrinsics), near_clip=self.near, far_clip=self.far)
