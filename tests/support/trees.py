"""Random fault trees, and a second method for them: trying every state of their events."""

import itertools
import math

from analyses.trees.outline import read_outline
from tests.support.taram_files import constant


def with_trees(*outlines, plain=(), **more):
    """The plain constant-rate file: 4 occurrences, a FIR of 0.5 and 1.6 million flights."""
    links = [{"name": f"Tree {n}", "tree": read_outline(text)} for n, text in enumerate(outlines)]
    return constant(outcomes=[{"name": "Crash", "fir": 0.5, "chain": [*links, *plain]}], **more)


def random_events(dice, count):
    kinds = [{"given": True}, {"house": True}, {"house": False}]
    return [
        {"name": f"e{n}"}
        | (dice.choice(kinds) if dice.random() < 0.12 else {"p": dice.random() ** 3})
        for n in range(count)
    ]


def random_tree(dice, events, kinds=("and", "or", "at_least", "not", "xor")):
    """Gates may be shared too. What is left over goes under the top."""
    names, gates = [event["name"] for event in events], []
    unused = dice.sample(names, dice.randint(2, len(names)))
    for number in range(dice.randint(1, 7)):
        kind = dice.choice(kinds)
        count = {"not": 1, "xor": 2}.get(kind) or dice.randint(2, min(4, len(names)))
        inputs = dice.sample(
            unused if len(unused) >= count and dice.random() < 0.6 else names, count
        )
        votes = {"k": dice.randint(1, count)} if kind == "at_least" else {}
        gates.append({"name": f"g{number}", "kind": kind, "inputs": inputs} | votes)
        unused = [name for name in unused if name not in inputs] + [f"g{number}"]
        names.append(f"g{number}")
    gates.append({"name": "top", "kind": dice.choice(["and", "or"]), "inputs": unused})
    used = {name for gate in gates for name in gate["inputs"]}
    return {"gates": gates[::-1], "events": [each for each in events if each["name"] in used]}


def holds(tree, failed):
    gates = {gate["name"]: gate for gate in tree["gates"]}
    fixed = {e["name"] for e in tree["events"] if e.get("given") or e.get("house")}

    def value(name):
        if name not in gates:
            return name in failed or name in fixed
        gate = gates[name]
        true = [value(each) for each in gate["inputs"]]
        by_kind = {"and": all(true), "or": any(true), "not": not true[0], "xor": sum(true) == 1}
        return by_kind.get(gate["kind"], sum(true) >= gate.get("k", 0))

    return value(tree["gates"][0]["name"])


def chances(trees):
    return {e["name"]: e["p"] for tree in trees for e in tree["events"] if "p" in e}


def solutions(trees):
    """Each set of failures with which every top event holds."""
    names = list(chances(trees))
    sets = (each for size in range(len(names) + 1) for each in itertools.combinations(names, size))
    return [set(each) for each in sets if all(holds(tree, each) for tree in trees)]


def probability(found, p):
    return math.fsum(math.prod(p[n] if n in each else 1 - p[n] for n in p) for each in found)


def hard_outline(pairs=26):
    """Each a comes before every b in a walk of the tree, so the diagram doubles with each pair."""
    lines = [
        "Top = AND",
        "  First = OR",
        *(f"    a{n} = 0.1" for n in range(pairs)),
        "  Pairs = OR",
    ]
    for n in range(pairs):
        lines += [f"    Pair {n} = AND", f"      a{n}", f"      b{n} = 0.1"]
    return "\n".join(lines)
