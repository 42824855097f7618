"""A scene's edits, which stay on the client and travel with each picture."""
import itertools
from typing import Any, Iterator, Mapping

from ._api import message
from ._uploads import Uploads
from ._values import Kind, checked
from .errors import Error

_FIRST_ADDED_ID, _IDS_PER_SLOT, _SLOTS = 1_000_000_000, 100_000, 10_000
_MESSAGE_TYPES = {"additions": "Addition", "nodes": "NodeEdit", "materials": "MaterialEdit", "lights": "LightEdit"}
_TRANSFORM = ("translation", "rotation", "scale")


class Entry:
    """What is set for one key. It never changes, so a picture's edits are a shallow copy of the scene's."""

    __slots__ = ("fields", "_encoded")

    def __init__(self, fields: dict[str, Any]) -> None:
        self.fields = fields
        self._encoded = b""

    def encoded(self, kind: Kind, key: str | int) -> bytes:
        """As Edits with only this entry. Messages that are joined add up."""
        if not self._encoded:
            entry = message(_MESSAGE_TYPES[kind], **self.fields)
            self._encoded = message("Edits", **{str(kind): {key: entry}}).SerializeToString()
        return self._encoded


Entries = dict[tuple[Kind, str | int], Entry]


def encode(entries: Entries) -> bytes:
    return b"".join([entry.encoded(*key) for key, entry in entries.items()])


def encode_changes(before: Entries, after: Entries) -> bytes:
    changes = {key: entry for key, entry in after.items() if before.get(key) is not entry}
    changes.update({key: Entry({}) for key in before.keys() - after.keys()})
    return encode(changes)


def node_key(node_id: int) -> str:
    return f"#{node_id - 1}"


def slot_of(node_id: int) -> int | None:
    return (node_id - _FIRST_ADDED_ID) // _IDS_PER_SLOT if node_id >= _FIRST_ADDED_ID else None


def id_of_slot(slot: int) -> int:
    return _FIRST_ADDED_ID + _IDS_PER_SLOT * slot


class Edits:
    """Whatever only the server can judge is put to it first, so the entries are always ones that it takes."""

    def __init__(self, uploads: Uploads, view: Any) -> None:
        self.entries: Entries = {}
        self._uploads, self._view = uploads, view
        #: Keys that the server has resolved since the last addition or removal.
        self._found: dict[tuple[Kind, str], Any] = {}
        # Slots go round, so that an ID means another node as late as can be.
        self._next_slot = 0

    def with_own_entries(self) -> "Edits":
        """For one picture's changes, which must not add or remove."""
        copy = Edits(self._uploads, self._view)
        copy.entries, copy._found = self.entries.copy(), self._found
        return copy

    def list_nodes(self, entries: Entries | None = None, **wanted: Any) -> tuple[list[Any], int]:
        """The nodes that ListNodesRequest's fields ask for, and how many its filter admits."""
        request = message("ListNodesRequest", view=self._view, **wanted)
        request.view.edits.MergeFromString(encode(self.entries if entries is None else entries))
        pages = [response.page for response in self._uploads.ask("RenderService/ListNodes", request)]
        return [node for page in pages for node in page.nodes], pages[-1].total

    def node(self, key: str) -> Any:
        (node,), _ = self.list_nodes(key=key)
        return node

    def _check(self, entries: Entries) -> None:
        self.list_nodes(entries, parent_id=0, count=1)

    def resolve(self, kind: Kind, key: str) -> Any:
        """Raises unless the key fits one thing. For a node, it returns that as it once was."""
        if (kind, key) not in self._found:
            if kind == "nodes":
                self._found[kind, key] = self.node(key)
            else:
                trial = Entry({"metallic": 0} if kind == "materials" else {"intensity": 0})
                self._check({**self.entries, (kind, key): trial})
                self._found[kind, key] = None
        return self._found[kind, key]

    def get(self, kind: Kind, key: str, name: str) -> Any:
        entry = self.entries.get((kind, key))
        return entry.fields.get(name) if entry else None

    def set(self, kind: Kind, key: str, name: str, value: Any) -> None:
        """None leaves the property to the file again."""
        fields = dict(entry.fields) if (entry := self.entries.get((kind, key))) else {}
        if name == "matrix":
            for part in _TRANSFORM:
                fields.pop(part, None)
        elif name in _TRANSFORM and fields.pop("matrix", None):
            node = self.node(key)
            fields.update({part: tuple(getattr(node, part)) for part in _TRANSFORM})
        if value is None:
            fields.pop(name, None)
        else:
            fields[name] = checked(kind, name, value)
            if name == "weights" and len(fields[name]) != len(self.resolve(kind, key).weights):
                self._check({**self.entries, (kind, key): Entry(fields)})
        if fields:
            self.entries[kind, key] = Entry(fields)
        else:
            self.entries.pop((kind, key), None)

    def assign(self, document: Mapping[str, Any]) -> None:
        """Takes the "nodes", "materials" and "lights" of an edits file."""
        kinds: tuple[Kind, ...] = ("nodes", "materials", "lights")
        if not isinstance(document, Mapping) or not set(document) <= set(kinds):
            raise Error('A picture\'s edits are a dict with any of "nodes", "materials" and "lights".')
        for kind in kinds:
            for name, properties in document.get(kind, {}).items():
                key = name if isinstance(name, str) else f"#{name}"
                found = self.resolve(kind, key)
                for property_name, value in properties.items():
                    self.set(kind, node_key(found.id) if kind == "nodes" else key, property_name, value)

    def _additions(self) -> Iterator[tuple[int, dict[str, Any]]]:
        return ((int(key), entry.fields) for (kind, key), entry in self.entries.items() if kind == "additions")

    def unused_name(self, stem: str) -> str:
        taken = {fields["name"] for _, fields in self._additions()}
        names = itertools.chain([stem], (f"{stem} {number}" for number in itertools.count(2)))
        return next(name for name in names if name not in taken)

    def add(self, addition: dict[str, Any], light: dict[str, Any]) -> int:
        """Returns the new node's ID."""
        slots = itertools.chain(range(self._next_slot, _SLOTS), range(self._next_slot))
        slot = next((slot for slot in slots if ("additions", slot) not in self.entries), None)
        if slot is None:
            raise Error(f"A scene takes at most {_SLOTS} additions; remove some.", "RESOURCE_EXHAUSTED")
        entries: Entries = {**self.entries, ("additions", slot): Entry(addition)}
        if light:
            entries["lights", addition["name"]] = Entry({name: checked("lights", name, light[name]) for name in light})
        self._check(entries)
        self.entries, self._found, self._next_slot = entries, {}, slot + 1
        return id_of_slot(slot)

    def remove(self, slot: int) -> None:
        """With all that was added below it, and all edits of what goes."""
        def slot_at(key: str | int) -> int | None:
            return slot_of(int(str(key)[1:]) + 1) if key else None

        gone = {slot}
        # A parent is always added before its children.
        for below, fields in self._additions():
            if slot_at(fields["parent"]) in gone:
                gone.add(below)
        kept: Entries = {(kind, key): entry for (kind, key), entry in self.entries.items()
                         if (kind == "additions" and key not in gone) or (kind == "nodes" and slot_at(key) not in gone)}
        kept.update(self._still_fitting(kept, [key for key in self.entries if key[0] in ("materials", "lights")]))
        self.entries, self._found = kept, {}

    def _still_fitting(self, kept: Entries, keys: list[tuple[Kind, str | int]]) -> Entries:
        """Only the server knows whose a material's or a light's name is, so those that it refuses are bisected."""
        entries = {key: self.entries[key] for key in keys}
        try:
            if entries:
                self._check({**kept, **entries})
            return entries
        except Error as error:
            if error.code not in ("NOT_FOUND", "INVALID_ARGUMENT"):
                raise
        half = len(keys) // 2
        return self._still_fitting(kept, keys[:half]) | self._still_fitting(kept, keys[half:]) if half else {}
