"""What is measured: the views, and the work asked of Farframe in each."""
from dataclasses import dataclass
from pathlib import Path

import harness

Vector = tuple[float, float, float]

SCENES = harness.SHARED / "scenes"
SKY = SCENES / "skies" / "aristea_wreck_puresky_1k.hdr"
SIZE = (1280, 720)
SUN, SUN_INTENSITY = (0.45, 0.75, 0.5), 3

STEADY = ["quality=medium", "adaptive=false"]
#: The work that each pipeline is given, so that it matches the peers'.
EFFECTS = {"forward": ["antialiasing=none", "ao=none", "bloom.intensity=0"], "clustered": ["antialiasing=fxaa"]}


def commas(vector: Vector) -> str:
    return ",".join(map(str, vector))


def set_flags(settings: list[str]) -> list[str]:
    return [f"--set={setting}" for setting in settings]


@dataclass(frozen=True)
class View:
    name: str
    #: A file, or the name of a built-in scene.
    scene: Path | str
    eye: Vector
    target: Vector
    fov: float
    #: In the scene's units.
    metre: float = 1
    #: If not 0, the peers instance each mesh within squares of this side.
    batch_cell: float = 0
    #: Whether Farframe keeps its own sun, sky and lights. The peers always get SUN and SKY alone.
    has_own_light: bool = False

    def light_settings(self) -> list[str]:
        return [] if self.has_own_light else [f"sun.direction={commas(SUN)}", f"sun.intensity={SUN_INTENSITY}"]

    def flags(self) -> list[str]:
        return [f"--scene={self.scene}", f"--size={SIZE[0]}x{SIZE[1]}", f"--eye={commas(self.eye)}",
                f"--target={commas(self.target)}", f"--fov={self.fov}", *set_flags(self.light_settings()),
                *([] if self.has_own_light else [f"--environment={SKY}"])]

    def work(self, pipeline: str = "clustered") -> list[str]:
        return [*self.flags(), f"--pipeline={pipeline}", *set_flags(STEADY + EFFECTS[pipeline])]


APARTMENT = View("apartment", SCENES / "rooms" / "apartment.glb", (11.5, 8.5, -2.2), (9.4, 0.3, -7.9), 50)
HOTEL = View("hotel room", SCENES / "rooms" / "hotel-room.glb", (8000, 1500, -10000), (10500, 700, -6000), 70, 1000)
#: From its camera `street`.
CITY = View("city", "city", (1.6, 1.7, 19), (0.6, 2.3, 15), 60, batch_cell=64, has_own_light=True)
