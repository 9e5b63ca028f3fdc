"""Has clingo judge how rpnstep reads answer-set files.

A file must mean the same net to both, or rpnstep must refuse it and name a line.
Usage: python facts.py PATH/TO/rpnstep
"""

import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import clingo

RPNSTEP = sys.argv[1]
SAMPLES = Path(__file__).parent.parent / "nets" / "facts"
BASES = {"ptarcb": "ptarc", "tparcb": "tparc", "holdsbonds": "holds"}
PREDICATES = {*BASES, *BASES.values(), "ptarcabsence", "ptarcbabsence", "irreversible"}
BREAKING = {"@robot", "@water", "@haemoglobin"}
NET = "ptarc(p,t,a). tparc(t,q,a). holds(p,a,0).\n"
# The first of these must be read, and the others may be refused.
READ = [
    "irreversible(t).", "holds(start,b,0).", "#const start=q.", "#const start=r. [override]", "ptarcabsence(p,t,b). holds(s,b,0).",
    'holdsbonds("X",d,c,zero). #const zero=0.', '#include "part.lp".', "#program base.", "#show holds/3.", "time(0..3).",
    "% irreversible(t).", "%* %* *% irreversible(t). *%", "%* % *%\nirreversible(t). *%", "%*% *%\n*%", "#! irreversible(t).",
    'note("%* . ").', "{ x }.", "x :- holds(p,a,0).", ":~ x. [1]",
]
OTHERS = [
    "%*", "*%", "%", "\n", "#show holds/3", "time(0..3)", "x :-", "#program later.", "{ irreversible(t) }.", "irreversible(T) :- ptarc(_,T,_).",
    "holds(p,(e;f),0).", "holds(p,e,1-1).", "holds(p,e,0x0).", 'holds("p",e,0).', "#const p=z.", "#const t=f(x).", "#external irreversible(t). [true]",
]


def meaning(path):
    """The net of each answer set, with a bond's bases spelled out and its ends sorted."""
    control = clingo.Control(["0", "--opt-mode=ignore"], logger=lambda code, message: None)
    control.load(str(path))
    control.ground([("base", [])])
    nets = set()
    with control.solve(yield_=True) as models:
        for model in models:
            facts = set()
            for atom in model.symbols(atoms=True):
                name, terms = atom.name, [str(term) for term in atom.arguments]
                if name not in PREDICATES or name.startswith("holds") and terms.pop() != "0":
                    continue
                if name in BASES or name == "ptarcbabsence":
                    terms[-2:] = sorted(terms[-2:])
                facts.add((name, *terms))
                facts.update((BASES[name], *terms[:-2], base) for base in terms[-2:] if name in BASES)
            nets.add(frozenset(facts))
    return nets


def judge(path, must_read, folder):
    ours = subprocess.run([RPNSTEP, "export", path, "--to", "lp"], capture_output=True, text=True)
    if ours.returncode != 0:
        return not must_read and ours.returncode == 2 and bool(re.search(r"\.lp:\d+:", ours.stderr))
    (folder / "ours.lp").write_text(ours.stdout)
    # A goal would leave no answer set without the encoding's rules.
    (folder / "theirs.lp").write_text(re.sub(r"(?m)^:- .*$", "", path.read_text()))
    try:
        return meaning(folder / "theirs.lp") == meaning(folder / "ours.lp")
    except RuntimeError:
        return False


def names_no_bonded_base(net):
    """A base's fact beside its bond's would be a second, unbonded copy to the Cyprus encoding."""
    text = subprocess.run([RPNSTEP, "export", net, "--to", "lp"], capture_output=True, text=True).stdout
    bonds = re.findall(r"(\w+)\((.*),([^,]+),([^,]+?)(,0)?\)\.", text)
    return text and not any(f"{BASES[name]}({at},{base}{time})." in text for name, at, *ends, time in bonds if name in BASES for base in ends)


def main():
    verdicts, shuffle = [], random.Random(2021)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "part.lp").write_text((SAMPLES / "part.lp").read_text())
        verdicts += [(judge(path, False, folder), path.name) for path in sorted(SAMPLES.glob("*.lp"))]
        texts = [(text, True) for text in READ]
        texts += [("\n".join(pair), False) for pair in itertools.product(OTHERS, READ[:2])]
        texts += [(" ".join(shuffle.choices(READ + OTHERS, k=4)), False) for _ in range(600)]
        for text, must_read in texts:
            (folder / "net.lp").write_text(NET + text + "\n")
            verdicts.append((judge(folder / "net.lp", must_read, folder), repr(text)))
    listed = subprocess.check_output([RPNSTEP, "examples", "--json"], text=True).splitlines()
    verdicts += [(names_no_bonded_base(net), net) for net in (json.loads(line)["net"] for line in listed) if net not in BREAKING]
    failed = [what for passed, what in verdicts if not passed]
    for what in failed:
        print("FAIL", what)
    print(f"{len(verdicts) - len(failed)} passed, {len(failed)} failed")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
