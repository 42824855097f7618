"""The check of the folders' order, on small trees that break it."""
import tempfile
import unittest
from pathlib import Path

import folder_order

PAGE = """| Folder | Holds | Uses |
| --- | --- | --- |
| `proto/` | | |
| `render/` | | |
| `client/` | | `proto/` |

| Folder | Holds |
| --- | --- |
| `render/passes/*` | |
| `render/passes/early/` | |
| `render/passes/one/`, `render/passes/other/` | |
| `render/*` | |
"""
GOOD = {"proto/a.proto": "", "client/a.h": "farframe/v1/a.pb.h", "render/top.h": "render/passes/one/a.h",
        "render/passes/frame.h": "", "render/passes/early/a/a.h": "render/passes/frame.h",
        "render/passes/early/b/b.h": "render/passes/early/a/a.h", "render/passes/one/a.h": "render/passes/early/b/b.h",
        "render/passes/other/a.h": ""}


class FolderOrder(unittest.TestCase):
    def problems(self, more: dict[str, str], page: str = PAGE) -> str:
        root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, used in {**GOOD, **more, folder_order.PAGE: ""}.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(f'#include "{used}"\n' if used else "")
        (root / folder_order.PAGE).write_text(page)
        return "\n".join(folder_order.problems(root))

    def test_a_tree_in_order_passes(self) -> None:
        self.assertEqual(self.problems({}), "")

    def test_each_way_out_of_order_is_named(self) -> None:
        for name, used, sentence in (
                ("render/passes/early/a/a.frag", "render/passes/other/a.h", "early/ may not use render/passes/other/"),
                ("render/passes/other/b.h", "render/passes/one/a.h", "other/ may not use render/passes/one/"),
                ("render/passes/one/b.cpp", "render/top.h", "may not use render/*"),
                ("render/passes/early/a/c.h", "render/passes/early/b/b.h", "in a circle"),
                ("render/passes/early/a/c.h", "../../one/a.h", "from the project's root"),
                ("render/passes/new/a.h", "", "is in no folder"),
                ("render/a.h", "farframe/v1/a.pb.h", "render/ may not use proto/"),
                ("client/b.h", "render/top.h", "client/ may not use render/")):
            with self.subTest(name=name, used=used):
                self.assertIn(sentence, self.problems({name: used}))

    def test_the_page_has_to_match_the_tree(self) -> None:
        self.assertIn("render/gone/, which is not there", self.problems({}, PAGE + "| `render/gone/` | |\n"))
        self.assertIn("no table", self.problems({}, "Nothing"))
