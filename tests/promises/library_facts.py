"""What the Python package and the C++ library offer today, as their users get them."""
import dataclasses
import importlib
import inspect
import json
import shutil
import sys
from pathlib import Path
from typing import Any, Iterator

import known_scene
from harness import BIN, ROOT
from running import output


def install_python_package(folder: Path) -> Path:
    """By way of its sdist and a wheel, which is built when the sources are gone and with no protoc."""
    checkout = folder / "checkout"
    for part in ("client/python", "proto"):
        shutil.copytree(ROOT / part, checkout / part, ignore=shutil.ignore_patterns("build", "*.egg-info"))
    shutil.copy(ROOT / "CMakeLists.txt", checkout)
    output(sys.executable, "-c", "import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])",
           folder, cwd=checkout / "client/python")
    shutil.rmtree(checkout)
    pip = (sys.executable, "-m", "pip", "--no-cache-dir")
    output(*pip, "wheel", "--no-index", "--no-deps", "--no-build-isolation", *folder.glob("farframe-*.tar.gz"),
           cwd=folder, env={"PATH": str(folder)})
    output(*pip, "install", "--no-index", "--no-deps", "--target", "site", *folder.glob("farframe-*.whl"), cwd=folder)
    return folder / "site"


def signature_facts(name: str, function: Any) -> Iterator[str]:
    parameters = inspect.signature(function).parameters.values()
    needed = [part.name for part in parameters
              if part.default is part.empty and part.kind not in (part.VAR_POSITIONAL, part.VAR_KEYWORD)]
    yield f"{name} needs ({', '.join(needed)})"
    for place, part in enumerate(parameters, 1):
        if part.kind == part.VAR_POSITIONAL:
            yield f"{name} takes any number of arguments from place {place}"
        elif part.kind == part.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {part.name} in place {place}"
        if part.kind in (part.POSITIONAL_OR_KEYWORD, part.KEYWORD_ONLY):
            yield f"{name} takes {part.name}="


def python_names(site: Path, address: str, folder: Path) -> Iterator[str]:
    sys.path.insert(0, str(site))
    package = importlib.import_module("farframe")
    with package.connect(address) as server:
        scene = server.open(known_scene.write(folder))
        frame = scene.render("depth", size=(16, 16), pipeline="forward")
        # Attributes are found on objects, and not on their classes.
        examples = {type(example): example for example in (server, scene, frame, package.Error(""), package.Camera())}
        for name in package.__all__:
            thing = getattr(package, name)
            yield name
            if inspect.isfunction(thing) or dataclasses.is_dataclass(thing) or hasattr(thing, "_fields"):
                yield from signature_facts(name, thing)
            if not inspect.isclass(thing):
                continue
            bases = [base for base in thing.__mro__ if not base.__module__.startswith("farframe")]
            yield f"{name} extends {bases[0].__name__}"
            example = examples.get(thing, thing)
            for member in set(dir(example)) - set(dir(bases[0])):
                if not member.startswith("_") or member in ("__enter__", "__exit__"):
                    yield f"{name}.{member}"
                    if not member.startswith("_") and inspect.ismethod(method := getattr(example, member)):
                        yield from signature_facts(f"{name}.{member}", method)


def install_cpp_library(folder: Path) -> Path:
    output("cmake", "--install", BIN.parent, "--component", "library", "--prefix", folder / "usr")
    return folder / "usr"


def function_facts(name: str, node: Any) -> Iterator[str]:
    """One for each number of arguments that it can be called with."""
    parameters = [part for part in node.get("inner", []) if part["kind"] == "ParmVarDecl"]
    types = [part["type"]["qualType"] for part in parameters]
    result, _, qualifiers = node["type"]["qualType"].partition(f"({', '.join(types)})")
    for count in range(sum("init" not in part for part in parameters), len(parameters) + 1):
        yield (f"{name}({', '.join(types[:count])}){' const' * ('const' in qualifiers)}"
               + f" -> {result.strip()}" * (node["kind"] != "CXXConstructorDecl"))


def declarations(scope: str, parent: Any) -> Iterator[str]:
    is_public, fields = parent.get("tagUsed") != "class", 0
    for node in parent.get("inner", []):
        kind, name = node["kind"], scope + node.get("name", "")
        if kind == "AccessSpecDecl":
            is_public = node["access"] == "public"
        if not is_public or node.get("isImplicit") or node.get("explicitlyDeleted"):
            continue
        if kind in ("CXXRecordDecl", "EnumDecl", "NamespaceDecl") and "inner" in node:
            yield name
            yield from (f"{name} extends {base['type']['qualType']}" for base in node.get("bases", []))
            yield from declarations(f"{name}::", node)
        elif kind in ("FunctionTemplateDecl", "ClassTemplateDecl"):
            pattern = next(part for part in node["inner"] if "Parm" not in part["kind"])  # its instances follow
            yield from declarations(scope, {"inner": [pattern]})
        elif kind in ("FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl"):
            yield from function_facts(name, node)
        elif kind == "FieldDecl":  # its place matters to initialisers
            yield f"{name} is field {(fields := fields + 1)}, {node['type']['qualType']}"
        elif kind in ("EnumConstantDecl", "TypeAliasDecl", "VarDecl"):
            yield name


def cpp_names(prefix: Path) -> Iterator[str]:
    """Every include path outside internal/, and what those headers declare. They are all compiled on the way."""
    include = prefix / "include/farframe"
    paths = [str(path.relative_to(include)) for path in sorted(include.rglob("*"))
             if path.suffix in (".h", ".proto") and path.parent.name != "internal"]
    yield from (f'#include "{path}"' for path in paths)
    text = output("clang++-19", "-std=c++20", "-fsyntax-only", "-I", include, "-x", "c++", "-",
                  "-Xclang", "-ast-dump=json", "-Xclang", "-ast-dump-filter=farframe::client", cwd=include,
                  input="".join(f'#include "{path}"\n' for path in paths if path.startswith("client/")))
    for namespace in json.loads("[" + text.replace("\n}\n{", "\n},{") + "]"):
        header = Path(namespace["loc"]["file"])
        if header.parent.name != "internal":
            yield from (f"{header.name}: {fact}" for fact in declarations("", namespace))
