"""Translates a reversing Petri net to a coloured one, in the paper's style: a token for each molecule.

    python3 translator.py < net.toml > net.cpn.toml
    rpnstep hunt agreement --translator 'python3 translator.py'

It needs Python 3.11. It reads nets as `rpnstep hunt` writes them, and handles structural dependence.
"""

import itertools
import sys
import tomllib

SKIP = 125

DECLARATIONS = """
colset Bond = product Base * Base;
colset Bases = list Base;
colset Bonds = list Bond;
colset Molecule = product Bases * Bonds;
colset INT = int;
colset Triple = product INT * INT * INT;
colset HIST = list Triple;
var x1, x2 : Bases;
var y1, y2 : Bonds;
fun ends [] = [] | ends ((x, y) :: rest) = x :: y :: ends rest;
fun near xs bs = List.filter (fn (x, y) => mem xs x orelse mem xs y) bs;
fun grow xs bs =
  let val more = remdupl (xs ^^ ends (near xs bs))
  in if length more = length xs then xs else grow more bs end;
(* The molecule of each of the bases, once. *)
fun molecules [] bs = []
  | molecules (x :: rest) bs =
      let val xs = grow [x] bs
      in (xs, near xs bs) :: molecules (List.filter (fn y => not (mem xs y)) rest) bs end;
(* The largest k among the triples (k, j, i) of a history. *)
fun top j [] = 0
  | top j ((k, l, _) :: rest) = if l = j then Int.max (k, top j rest) else top j rest;
fun forget h = List.filter (fn (k, j, _) => k <> top j h) h;
fun shift n i h =
  map (fn (m, l, j) => if l = i andalso m > n then (m - 1, l, j) else (m, l, j)) h;
"""


def bases(label):
    return sorted({base for item in label if item[0] != "!" for base in item.split("-")})


def bonds(arcs):
    items = [item for label in arcs.values() for item in label]
    return {f"({item.replace('-', ',')})" for item in items if "-" in item and item[0] != "!"}


def ways_to_take(arcs):
    """Two bases in one place can be one token or two, so a step may need two coloured transitions."""
    ways = []
    for place, label in arcs.items():
        together = [(place, bases(label))]
        apart = [(place, [base]) for base in bases(label)]
        is_one_molecule = len(label) == 1 or len(apart) == 1
        ways.append([together] if is_one_molecule else [together, apart])
    return [sum(way, []) for way in itertools.product(*ways)]


def moving(tokens, arcs, targets, made, broken):
    """The guard and the arcs that take `tokens` along `arcs`, and send their molecules to `targets`."""
    guard, inputs = [], {}
    for number, (place, wanted) in enumerate(tokens, 1):
        guard += [f"mem x{number} {base}" for base in wanted]
        inputs.setdefault(place, []).append(f"1`(x{number},y{number})")
    held = "^^".join(f"y{number}" for number in range(1, len(tokens) + 1))
    guard += [f"mem ({held}) {bond}" for bond in bonds(arcs)]
    guard += [f"mem ({held}) {bond} = false" for bond in made]
    for bond in made:
        held = f"{bond}::{held}"
    for bond in broken:
        held = f"rm {bond} ({held})"
    lines = [f'in.{place} = "{"++".join(taken)}"' for place, taken in inputs.items()]
    for place, label in targets.items():
        lines.append(f'out.{place} = "molecules [{",".join(bases(label))}] ({held})"')
    return guard, lines


def counter(i, j):
    return f"h_{min(i, j)}_{max(i, j)}"


def recording(i, others):
    """t_i counts itself in each h_ij, and adds a triple for each to h_i."""
    triples = [f"(n{j}+1,{j},{i})" for j in others] or ["(top 1 l1+1,1,1)"]
    lines = [f'in.h_{i} = "l{i}"', f'out.h_{i} = "l{i}^^[{",".join(triples)}]"']
    for j in others:
        lines += [f'in.{counter(i, j)} = "n{j}"', f'out.{counter(i, j)} = "n{j}+1"']
    return [], lines


def forgetting(i, others, dependents):
    """tr_i needs t_i to have fired after all that depend on it, and renumbers the other histories."""
    guard = [f"l{i} <> []"] + [f"mem l{i} (n{j},{j},{i})" for j in dependents]
    lines = [f'in.h_{i} = "l{i}"', f'out.h_{i} = "forget l{i}"']
    for j in others:
        lines += [f'in.h_{j} = "l{j}"', f'out.h_{j} = "shift (top {j} l{i}) {i} l{j}"']
        lines += [f'in.{counter(i, j)} = "n{j}"', f'out.{counter(i, j)} = "n{j}-1"']
    return guard, lines


def are_dependent(t, u):
    return bool(t["out"].keys() & u["in"].keys() or u["out"].keys() & t["in"].keys())


def is_handled(net):
    for t in net["transitions"].values():
        items = [item for label in t["in"].values() for item in label]
        if len(t["out"]) > 1 or any(item[0] == "!" and "-" not in item for item in items):
            return False
    return net.get("semantics", "causal") == "causal" and net.get("dependence", "structural") == "structural"


def translate(net):
    numbered = dict(enumerate(net["transitions"].values(), 1))
    all_bases = [base for label in net["places"].values() for base in label]
    print(f"declarations = '''\ncolset Base = with {' | '.join(all_bases)};{DECLARATIONS}", end="")
    for i in numbered:
        print(f"var l{i} : HIST;\nvar n{i} : INT;")
    print("'''\n\n[places]")
    for place, label in net["places"].items():
        tokens = "++".join(f"1`([{base}],[])" for base in label)
        print(f'{place} = {{ colour = "Molecule", initial = "{tokens}" }}')
    for i in numbered:
        print(f'h_{i} = {{ colour = "HIST", initial = "1`[]" }}')
    for i, j in itertools.combinations(numbered, 2):
        print(f'{counter(i, j)} = {{ colour = "INT", initial = "0" }}')

    steps = {}
    for (i, t), name in zip(numbered.items(), net["transitions"]):
        others = [j for j in numbered if j != i]
        dependents = [j for j in others if are_dependent(t, numbered[j])]
        effect = bonds(t["out"]) - bonds(t["in"])
        directions = [
            (name, f"t{i}", t["in"], t["out"], effect, [], recording(i, others)),
            (f"_{name}", f"tr{i}", t["out"], t["in"], [], effect, forgetting(i, others, dependents)),
        ]
        for step, coloured, arcs, targets, made, broken, (tests, history_arcs) in directions:
            for tokens, suffix in zip(ways_to_take(arcs), ["", "_apart"]):
                guard, lines = moving(tokens, arcs, targets, made, broken)
                print(f'\n[transitions.{coloured}{suffix}]\nguard = "[{", ".join(tests + guard)}]"')
                print("\n".join(lines + history_arcs))
                steps[coloured + suffix] = step
    print("\n[correspondence.transitions]")
    for coloured, step in steps.items():
        print(f'{coloured} = "{step}"')


if __name__ == "__main__":
    given = tomllib.load(sys.stdin.buffer)
    if not is_handled(given):
        sys.exit(SKIP)
    translate(given)
