"""Has two tools that share no code with rpnstep judge its CPN Tools exports.

cpncheck builds the state space of each export, and SML/NJ checks its types.
Usage: python judge.py PATH/TO/rpnstep
"""

import json
import re
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from cpncheck import ColouredNet, CPNNet, build_state_space

RPNSTEP = sys.argv[1]
MODES = [
    ("--semantics", "backtracking"),
    ("--dependence", "structural"),
    ("--dependence", "marking"),
    ("--dependence", "co"),
    ("--dependence", "flow"),
    ("--semantics", "out-of-causal"),
]
COLLECTIVE = ("--semantics", "collective")
FAULTY = ["printed-counter", "printed-guard", "printed-co", "no-renumbering"]
AWKWARD = str(Path(__file__).parent.parent / "nets" / "awkward-names.toml")


def rpnstep(*arguments):
    return subprocess.run([RPNSTEP, *arguments], capture_output=True, text=True).stdout


def as_sml(path):
    """The declarations, and each inscription as a function of the variables that it may read."""
    root = ET.parse(path).getroot()
    lines, types = ["fun mem xs x = List.exists (fn y => y = x) xs;"], {}
    for declaration in root.find(".//block"):
        layout = declaration.findtext("layout")
        if declaration.tag == "color":
            name, body = re.fullmatch(r"colset (\w+) = (.*);", layout).groups()
            kind, _, rest = body.partition(" ")
            forms = {"with": rest, "int": "int", "list": f"{rest} list", "product": rest}
            lines.append(f"{'datatype' if kind == 'with' else 'type'} {name} = {forms[kind]};")
        elif declaration.tag == "var":
            types.update({id.text: declaration.findtext("type/id") for id in declaration.findall("id")})
        elif declaration.tag == "ml":
            lines.append(declaration.text)
    colours = {place.get("id"): place.findtext("type/text") for place in root.iter("place")}
    for place in root.iter("place"):
        lines.append(f"val _ : {colours[place.get('id')]} = {place.findtext('initmark/text')[2:]};")
    for transition in root.iter("trans"):
        guard = transition.findtext("cond/text")
        bound, checks = [], [f"({guard or '[]'} : bool list)"]
        for arc in root.iter("arc"):
            if arc.find("transend").get("idref") == transition.get("id"):
                text = arc.findtext("annot/text")
                bound += [text] if arc.get("orientation") == "PtoT" else []
                checks.append(f"({text.removeprefix('1`')} : {colours[arc.find('placeend').get('idref')]})")
        parameters = ", ".join(f"{name} : {types[name]}" for name in bound)
        lines.append(f"val _ = fn ({parameters}) => ({', '.join(checks)});")
    return "\n".join(lines) + '\nval _ = print "TYPES ARE RIGHT\\n";\n'


def check_types(path):
    source = path.with_suffix(".sml")
    source.write_text(as_sml(path))
    command = ["sml", "-Ccontrol.poly-eq-warn=false", source]
    output = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True).stdout
    assert "TYPES ARE RIGHT" in output and not re.search("Warning|Error", output), output[-2000:]


def check_xml(path):
    text = path.read_bytes().decode("ascii")
    ids = re.findall(r' id="(\w+)"', text)
    assert len(ids) == len(set(ids)), "an id is used twice"
    assert set(re.findall(r' (?:idref|page|instance)="(\w+)"', text)) <= set(ids), "a reference dangles"
    root = ET.fromstring(text)
    nodes = [*root.iter("place"), *root.iter("trans")]
    assert len({node.findtext("text") for node in nodes}) == len(nodes), "a name is used twice"
    assert len({tuple(node.find("posattr").attrib.values()) for node in nodes}) == len(nodes), "nodes overlap"


def our_markings(net, mode):
    """Every marking of rpnstep's coloured net, found by playing each enabled step in turn."""
    found, traces = set(), [[]]
    for trace in traces:
        cpn = json.loads(rpnstep("run", net, *mode, "--json", *trace))["states"][-1]["cpn"]
        tokens = {f"h_{i}_{j}": value for i, j, value in cpn["counters"]}
        tokens |= {f"h_{i}": triples for i, triples in enumerate(cpn["history"].values(), 1)}
        tokens |= {f"p_{p}": [[m["bases"], m["bonds"]] for m in held] for p, held in cpn["marking"].items()}
        if canonical(tokens) not in found:
            found.add(canonical(tokens))
            traces += [trace + [step] for step in cpn["forward"] + ["_" + t for t in cpn["reverse"]]]
    return found


def canonical(tokens):
    filled = {place: token for place, token in tokens.items() if token not in ([], ())}
    return re.sub(r'"b_', '"', json.dumps(filled, sort_keys=True, default=str))


def check_states(path, net, mode):
    ours = json.loads(rpnstep("verify", net, *mode, "--json", "--max-states", "20000"))
    if not ours["complete"]:
        return "infinite"
    coloured = ColouredNet(CPNNet(str(path)))
    space = build_state_space(coloured)
    theirs = (space.complete, len(space.markings), sum(map(len, space.succ)))
    assert theirs == (True, ours["states"], ours["edges"]), f"cpncheck has {theirs}, rpnstep {ours}"
    if net not in ("@figure1", "@figure4") and (net, mode) != ("@pens", COLLECTIVE):
        return f"{ours['states']} states, {ours['edges']} edges"
    names = [place["name"] for place in coloured.places]
    markings = {canonical({name: token for name, (token,) in zip(names, m)}) for m in space.markings}
    assert markings == our_markings(net, mode), "the markings differ"
    return f"{ours['states']} states, {ours['edges']} edges, the same markings"


def judge(case):
    net, mode, variant = case
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "net.cpn"
        try:
            rpnstep("export", net, *mode, "--variant", variant, "--to", "cpn", "-o", path)
            check_xml(path)
            check_types(path)
            return True, check_states(path, net, mode) if variant == "corrected" else "types only"
        except Exception as error:
            return False, repr(error)


def main():
    nets = [json.loads(line)["net"] for line in rpnstep("examples", "--json").splitlines()]
    assert nets, "rpnstep lists no built-in net"
    # Out of causal order is not defined where bonds break.
    modes = lambda net: MODES[:-1] if "\nbreaks = " in rpnstep("export", net, "--to", "toml") else MODES
    cases = [(net, mode, "corrected") for net in nets + [AWKWARD] for mode in [*modes(net), COLLECTIVE]]
    cases.append((str(Path(AWKWARD).with_name("custom.toml")), ("--dependence", "custom"), "corrected"))
    cases += [("@one-hub", mode, variant) for variant in FAULTY for mode in MODES]
    cases += [("@pens", COLLECTIVE, variant) for variant in FAULTY]
    with ProcessPoolExecutor() as pool:
        verdicts = list(pool.map(judge, cases))
    for (net, mode, variant), (passed, detail) in zip(cases, verdicts):
        print("ok  " if passed else "FAIL", Path(net).name, mode[1], variant + ":", detail)
    failed = sum(not passed for passed, _ in verdicts)
    print(f"{len(cases) - failed} passed, {failed} failed")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
