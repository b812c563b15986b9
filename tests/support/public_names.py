"""Prints each module of a source tree with its public top-level names, for a release's list."""

import ast
import sys
from pathlib import Path

PACKAGES = ("analyses", "fleets", "guidelines", "taram_site")


def modules(root):
    for file in sorted(file for package in PACKAGES for file in (root / package).rglob("*.py")):
        name = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        yield name, ast.parse(file.read_text(encoding="utf-8"))


def defined(tree):
    """What the module defines, and what its `__all__` lists."""
    for node in tree.body:
        match node:
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                yield node.name
            case ast.Assign(targets=[ast.Name(id="__all__")]):
                yield from ast.literal_eval(node.value)
            case ast.Assign() | ast.AnnAssign(value=ast.expr()):
                for target in getattr(node, "targets", None) or [node.target]:
                    parts = getattr(target, "elts", [target])
                    yield from (part.id for part in parts if isinstance(part, ast.Name))


if __name__ == "__main__":
    for module, tree in modules(Path(sys.argv[1])):
        if not module.endswith("__main__"):
            print(module, *sorted({name for name in defined(tree) if not name.startswith("_")}))
