"""A scene's nodes, materials and lights, with properties to assign."""
import operator
from typing import Any, Generic, Iterator, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._edits import Edits, id_of_slot, node_key, slot_of
from ._values import Kind
from .camera import Vector
from .errors import Error

Read = TypeVar("Read")
Written = TypeVar("Written")
Numbers = tuple[float, ...]


class _Editable:
    # With slots, a misspelt property is an error.
    __slots__ = ("_edits", "_key")
    _kind: Kind

    def __init__(self, edits: Edits, key: str) -> None:
        self._edits, self._key = edits, key

    def _get(self, name: str) -> Any:
        return self._edits.get(self._kind, self._key, name)

    def _set(self, name: str, value: Any) -> None:
        self._edits.resolve(self._kind, self._key)
        self._edits.set(self._kind, self._key, name, value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and (self._edits, self._key) == (other._edits, other._key)

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._key!r})"


class _Property(Generic[Read, Written]):
    """Assigning None leaves it to the file again."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, thing: _Editable | None, owner: type) -> Read:
        return cast(Read, self if thing is None else thing._get(self._name))

    def __set__(self, thing: _Editable, value: Written | None) -> None:
        thing._set(self._name, value)


class Material(_Editable):
    """Its factors, which textures still multiply. Each reads as None until it is assigned. Colours are linear."""

    __slots__ = ()
    _kind = "materials"
    base_color = _Property[Numbers | None, Vector]()
    metallic = _Property[float | None, float]()
    roughness = _Property[float | None, float]()
    emissive = _Property[Numbers | None, Vector]()

    @property
    def name(self) -> str:
        return self._key


class Light(_Editable):
    """Each property reads as None until it is assigned. The intensity is in candela, or lux if it is directional."""

    __slots__ = ()
    _kind = "lights"
    color = _Property[Numbers | None, Vector]()
    intensity = _Property[float | None, float]()

    @property
    def name(self) -> str:
        return self._key


class Node(_Editable):
    """Transforms are relative to the parent. Reading what was not assigned asks the server, for time 0."""

    __slots__ = ("_id", "_name", "_addition")
    _kind = "nodes"
    translation = _Property[Numbers, Vector]()
    #: A quaternion: x, y, z, w.
    rotation = _Property[Numbers, Vector]()
    scale = _Property[Numbers, Vector]()
    #: 4x4, for column vectors, in place of those three.
    matrix = _Property[NDArray[np.float64], ArrayLike]()
    #: False hides its subtree too.
    visible = _Property[bool, bool]()
    #: For the buffer `label`. Its subtree inherits it.
    label = _Property[int, int]()
    weights = _Property[Numbers, Vector]()
    outlined = _Property[bool, bool]()

    def __init__(self, edits: Edits, node_id: int, name: str) -> None:
        super().__init__(edits, node_key(node_id))
        self._id, self._name = node_id, name
        slot = slot_of(node_id)
        self._addition = None if slot is None else (slot, edits.entries["additions", slot])

    @property
    def id(self) -> int:
        """Its value in the buffer `object_id`."""
        return self._id

    @property
    def name(self) -> str:
        return self._name

    @property
    def path(self) -> str:
        return str(self._ask().path)

    @property
    def parent(self) -> "Node | None":
        parent = self._ask().parent_id
        return Nodes(self._edits).by_id(parent) if parent else None

    @property
    def children(self) -> list["Node"]:
        self._require_present()
        return _listed(self._edits, parent_id=self._id)

    @property
    def world_matrix(self) -> NDArray[np.float64]:
        return np.reshape(list(self._ask().world_from_node), (4, 4))

    @property
    def bounds(self) -> NDArray[np.float64] | None:
        """The least and the greatest corner round its subtree's visible meshes, in world space."""
        node = self._ask()
        corners = [[corner.x, corner.y, corner.z] for corner in (node.bounds_min, node.bounds_max)]
        return np.array(corners) if node.HasField("bounds_min") else None

    @property
    def materials(self) -> list[Material]:
        """Those of its own mesh and of its subtree's."""
        keys: dict[str, None] = {}
        waiting = [self._ask()]
        for node in waiting:
            keys.update(dict.fromkeys(node.materials))
            if node.child_count:
                waiting += self._edits.list_nodes(parent_id=node.id)[0]
        return [Material(self._edits, key) for key in keys]

    @property
    def light(self) -> Light | None:
        node = self._ask()
        return Light(self._edits, node.light) if node.HasField("light") else None

    def _require_present(self) -> None:
        if self._addition and self._edits.entries.get(("additions", self._addition[0])) is not self._addition[1]:
            raise Error(f"{self._name!r} has been removed from the scene; add it again.", "NOT_FOUND")

    def _ask(self) -> Any:
        self._require_present()
        return self._edits.node(self._key)

    def _get(self, name: str) -> Any:
        value = super()._get(name)
        if name == "matrix":
            return np.reshape(value, (4, 4)).T if value else _compose(self._ask())
        if value is not None or name == "outlined":
            return value if value is not None else False
        value = getattr(self._ask(), name)
        return value if isinstance(value, int) else tuple(value)

    def _set(self, name: str, value: Any) -> None:
        self._require_present()
        self._edits.set("nodes", self._key, name, value)

    def _remove(self) -> None:
        self._require_present()
        if not self._addition or self._id != id_of_slot(self._addition[0]):
            raise Error(f"Only what `add` returned can be removed; to hide {self._name!r}, set its `visible` to False.")
        self._edits.remove(self._addition[0])

    def __repr__(self) -> str:
        return f"Node({self._name!r}, id={self._id})"


def _compose(node: Any) -> NDArray[np.float64]:
    x, y, z, w = node.rotation
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] = (np.eye(3) + 2 * w * cross + 2 * cross @ cross) * list(node.scale)
    matrix[:3, 3] = list(node.translation)
    return matrix


def _listed(edits: Edits, **wanted: Any) -> list[Node]:
    return [Node(edits, node.id, node.name) for node in edits.list_nodes(**wanted)[0]]


class _Collection:
    _kind: Kind

    def __init__(self, edits: Edits) -> None:
        self._edits = edits

    def _resolved(self, key: str | int) -> str:
        text = key if isinstance(key, str) else f"#{operator.index(key)}"
        self._edits.resolve(self._kind, text)
        return text

    def __contains__(self, key: str | int) -> bool:
        """An ambiguous name raises, as it does anywhere."""
        try:
            self._resolved(key)
        except Error as error:
            if error.code != "NOT_FOUND":
                raise
            return False
        return True


class Nodes(_Collection):
    """By name, by a path such as "car/door", or by index. Iterating gives each node before its children."""

    _kind = "nodes"

    def __getitem__(self, key: str | int) -> Node:
        node = self._edits.resolve("nodes", self._resolved(key))
        return Node(self._edits, node.id, node.name)

    def by_id(self, object_id: int) -> Node:
        """The node that has this value in the buffer `object_id`."""
        if not object_id:
            raise Error("The ID 0 marks pixels that show no node.", "NOT_FOUND")
        return self[int(object_id) - 1]

    def find(self, text: str) -> list[Node]:
        """Those whose name holds the text, in any case."""
        return _listed(self._edits, search=text)

    @property
    def roots(self) -> list[Node]:
        return _listed(self._edits, parent_id=0)

    def __iter__(self) -> Iterator[Node]:
        return iter(_listed(self._edits))

    def __len__(self) -> int:
        return self._edits.list_nodes(count=1)[1]


class Materials(_Collection):
    """By name or index. An added model has materials of its own, as "cup/glaze". Iterating gives those in use."""

    _kind = "materials"

    def __getitem__(self, key: str | int) -> Material:
        return Material(self._edits, self._resolved(key))

    def __iter__(self) -> Iterator[Material]:
        keys = dict.fromkeys(key for node in self._edits.list_nodes()[0] for key in node.materials)
        return (Material(self._edits, key) for key in keys)


class Lights(_Collection):
    """By name or index, or by the node that holds the light."""

    _kind = "lights"

    def __getitem__(self, key: str | int) -> Light:
        return Light(self._edits, self._resolved(key))

    def __iter__(self) -> Iterator[Light]:
        keys = dict.fromkeys(node.light for node in self._edits.list_nodes()[0] if node.HasField("light"))
        return (Light(self._edits, key) for key in keys)
