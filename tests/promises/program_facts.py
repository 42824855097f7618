"""What the programs offer today, as one fact a line. A fact stays true when things are only added."""
import json
import re
import socket
import urllib.request
from pathlib import Path
from typing import Any, Iterator

import known_scene
from harness import BIN, Word, wait_for
from running import live_session, output, serving

#: Between them, these make the hall's frame declare the buffers that its default frame lacks.
VARIANTS = ("quality=high", "antialiasing=fxaa", "antialiasing=none", "resolution.scale=0.5", "shadows.cascades=4",
            "shadows.near_tiles=2", "forward.transparency=composite")
#: JSON objects whose keys are data.
MAPS = re.compile(r"(settings|legend|resources|^probe \.buffers|^bench \.statistics)$")


def ask(address: str, *words: Word, **options: Any) -> Any:
    return json.loads(output(BIN / "farframe", *words, "--server", address, "--json", **options))


def flags_of(program: str, *command: str) -> Iterator[str]:
    name = " ".join((program, *command))
    page = output(BIN / program, *command, "--help")
    yield name
    for flag, value, rest in re.findall(r"^ {2,12}(?:-\w, *)?(--[\w-]+)(?: (\S+))?(.*)", page, re.MULTILINE):
        yield f"{name} {flag}{' VALUE' if value and not value.endswith(':') else ''}"
        # Choices are listed as {a,b}, as a|b, or as "a, b or c" at the start of the help.
        listed = re.search(r"(?<=\{).*(?=\})|^[a-z]+\|\S+", value) or re.search(r"(?<=  )(\S+, )+\S+ or [\w-]+", rest)
        yield from (f"{name} {flag}={choice}" for choice in re.split(r", ?|\|| or ", listed[0] if listed else "")
                    if choice)
    commands = re.search(r"^(?:Subcommands|COMMANDS|SUBCOMMANDS):\n((?:.+\n)+)", page, re.MULTILINE)
    for word in re.findall(r"^  (\S+)", commands[1] if commands else "", re.MULTILINE):
        yield from flags_of(program, *command, word)


def flags() -> Iterator[str]:
    """A server's flag stands for its variable and its line in a configuration file too."""
    for program in ("farframe", "farframe-server", "farframe-viewer"):
        yield from flags_of(program)


def settings(address: str) -> Iterator[str]:
    for setting in ask(address, "settings"):
        name = setting["name"]
        yield f"{name} is {setting['type']}"
        yield from (f"{name}={choice}" for choice in setting["choices"] + ["auto"] * setting["allows_auto"])
        if setting["type"] in ("int", "float"):
            yield f"{name} from {setting['min']:g} to {setting['max']:g}"
    yield from (f"--scene {scene['name']}" for scene in ask(address, "scenes"))
    yield from (f"--pipeline {name}" for name in ask(address, "info")["pipelines"])


def layout_facts(layout: Any) -> Iterator[str]:
    for buffer in layout["buffers"]:
        name, channel = buffer["name"], 0
        yield from (f"{name}@{version}" for version in buffer["versions"])
        for field in buffer["meaning"]["fields"]:
            channels = f"{channel}..{channel + field['components'] - 1}" if field["components"] > 1 else channel
            yield f"{name}[{channels}] is {field['name']}" + (f" in {field['unit']}" if field["unit"] else "")
            yield from (f"{name}[{channels}] {value} means {word}" for value, word in field["legend"].items())
            channel += field["components"]


def buffers(address: str) -> Iterator[str]:
    """`PIPELINE: FACT` for the hall at medium quality, and `PIPELINE with SETTING: FACT` for what a setting adds."""
    for pipeline in ask(address, "info")["pipelines"]:
        view = ("--pipeline", pipeline, "--size", "640x360", "--set", "quality=medium")
        usual = set(layout_facts(ask(address, "passes", *view)))
        yield from (f"{pipeline}: {fact}" for fact in usual)
        for variant in VARIANTS:
            more = set(layout_facts(ask(address, "passes", *view, "--set", variant))) - usual
            yield from (f"{pipeline} with {variant}: {fact}" for fact in more)


def keys_of(path: str, value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        for key, part in value.items():
            yield from keys_of(f"{path}.{'*' if MAPS.search(path) else key}", part)
    elif isinstance(value, list):
        yield f"{path} is a list"
        for part in value:
            yield from keys_of(f"{path}[]", part)
    elif value is not None:
        yield f"{path} is {({bool: 'a bool', str: 'text'}).get(type(value), 'a number')}"


def metrics_of(page: str) -> Iterator[str]:
    yield from (f"{name} is a {kind}" for name, kind in re.findall(r"^# TYPE (\S+) (\S+)", page, re.MULTILINE))
    for name, labels in re.findall(r"^(\w+)\{(.*)\}", page, re.MULTILINE):
        for label, value in re.findall(r'(\w+)="(.*?)"', labels):
            yield f"{name} has {label}" + (f"={value}" if label in ("delivery", "reason") else "")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def reports(folder: Path) -> Iterator[str]:
    """The keys of all that is printed or written as JSON, and the metrics after that work."""
    view: list[Word] = ["--scene", known_scene.write(folder), *known_scene.FLAGS]
    status = f"127.0.0.1:{free_port()}"
    with (folder / "log").open("w") as log, serving(folder, "--scene-store", "store", "--metrics-listen", status,
                                                    "--log-format", "json", "--max-pixels", 9999, log=log) as address:
        documents = {"info": ask(address, "info", *view), "passes": ask(address, "passes", *view),
                     "settings": ask(address, "settings"), "scenes": ask(address, "scenes"),
                     "probe": ask(address, "probe", *view, "--pixel", "48,32"),
                     "bench": ask(address, "bench", *view, "--frames", 2, "--warm-up", 0),
                     "bench --compare": [{"value": run["value"]} for run in ask(
                         address, "bench", *view, "--frames", 2, "--warm-up", 0, "--compare", "exposure=0,1")]}
        for out, more in (("a", ["--buffers", "depth,hdr"]), ("b", ["--buffers", "hdr", "--set", "sun.intensity=1"])):
            output(BIN / "farframe", "dump", "--server", address, *view, *more, "--out", folder / out)
        documents["frame.json"] = json.loads((folder / "a/frame.json").read_text())
        documents["diff"] = json.loads(output(BIN / "farframe", "diff", "a", "b", "--out", "differences", "--json",
                                              cwd=folder, statuses=(1,)))
        with live_session(folder, "--server", address, *view):
            documents["sessions"] = wait_for(lambda: [s for s in ask(address, "sessions") if s["frame_count"] > 2])
            documents["sessions invite"] = ask(address, "sessions", "invite", documents["sessions"][-1]["id"])
        for mistake in (("--size", "200x200"), ("--pipeline", "none")):
            output(BIN / "farframe", "dump", "--server", address, *view, *mistake, "--out", folder / "c", statuses=(2,))
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://{status}/metrics") as page:
            yield from (f"metrics {fact}" for fact in metrics_of(page.read().decode()))

    events = [json.loads(line) for line in (folder / "log").read_text().splitlines() if line.startswith("{")]
    # The other keys depend on the event.
    documents["log"] = {key: events[0][key] for key in ("time", "level", "message") if key in events[0]}
    for name, document in documents.items():
        yield from keys_of(f"{name} ", document)
