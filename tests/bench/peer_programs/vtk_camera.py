"""VTK as a simulator's camera: it reads colour and depth. A job has a `size` and `seconds`, and gets `ms`."""
import time
from typing import Any

from vtk_peer import Stage, core, exchange  # type: ignore


def main() -> None:
    stage = Stage()
    facts = dict(line.partition(":")[::2] for line in stage.window.ReportCapabilities().splitlines())
    view = exchange({"device": facts["OpenGL renderer string"].strip(), "version": core.vtkVersion.GetVTKVersion()})
    stage.load(view)
    depth = core.vtkFloatArray()

    def time_frame(degrees: float) -> float:
        start = time.perf_counter()
        stage.time_frame(degrees, False)
        stage.window.GetZbufferData(0, 0, view["size"][0] - 1, view["size"][1] - 1, depth)
        return 1000 * (time.perf_counter() - start)

    reply: dict[str, Any] = {}
    while job := exchange(reply):
        view["size"] = job["size"]
        stage.window.SetSize(*job["size"])
        time_frame(0)
        reply = {"ms": [], "covered": sum(depth.GetValue(i) < 1 for i in range(0, depth.GetSize(), 97))}
        while sum(reply["ms"]) < 1000 * job["seconds"]:
            reply["ms"].append(time_frame(0.5 * (len(reply["ms"]) + 1)))


if __name__ == "__main__":
    main()
