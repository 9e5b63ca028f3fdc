"""Has Chromium judge the page and the SVG figure, and pdflatex the Beamer and TikZ documents.

Usage: python slides.py PATH/TO/rpnstep [FOLDER]
With a folder, the files and a screenshot of each slide stay there to be looked at.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import sync_playwright

RPNSTEP = sys.argv[1]
ROOT = Path(__file__).parent.parent.parent
SAMPLES = ROOT / "tests" / "nets"
SCREENS = {"projector": {"width": 1920, "height": 1080}, "phone": {"width": 390, "height": 844}}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
checks = 0


@dataclass
class Talk:
    name: str
    arguments: list
    # For each slide after the first, its caption or None.
    captions: list


def check(holds, what):
    global checks
    checks += 1
    if not holds:
        sys.exit(f"FAILED: {what}")


def run(*command, folder=None):
    done = subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True, errors="replace")
    check(done.returncode == 0, f"{command}\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout


def captions_in(path, name):
    scenario = next(each for each in tomllib.loads(path.read_text())["scenarios"] if each["name"] == name)
    return [step.get("note") if isinstance(step, dict) else None for step in scenario["steps"]]


def built_in(net, name):
    return Talk(name, [f"@{net}", "--scenario", name], captions_in(ROOT / "nets" / f"{net}.toml", name))


def stepped(net, steps):
    return Talk(net, [SAMPLES / f"{net}.toml", "--after", steps], [None] * len(steps.split()))


AWKWARD = SAMPLES / "awkward-captions.toml"
TALKS = [
    built_in("figure3a", "three-dependences"),
    built_in("figure4", "stuck"),
    built_in("water", "proton"),
    built_in("haemoglobin", "any-oxygen"),
    stepped("word-labels", "pick mount release _release"),
    stepped("long-names", "check_customer_credit send_invoice_and_goods"),
    stepped("awkward-names", "tr1"),
    Talk("awkward-captions", ["@figure1", "--cpn", "@wrong-shift", "--scenario", AWKWARD], captions_in(AWKWARD, "run")),
]


def export(talk, target, path):
    run(RPNSTEP, "export", *talk.arguments, "--to", target, "-o", path)
    return path


class Visit:
    """A tab that records every request, error and dialog."""

    def __init__(self, browser, path, **options):
        self.address = path.resolve().as_uri()
        self.requests = []
        self.faults = []
        self.page = browser.new_page(**options)
        self.page.on("request", lambda request: self.requests.append(request.url.split("#")[0]))
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        self.page.goto(self.address)

    def shown(self):
        return self.page.evaluate("[...document.querySelectorAll('.slide')].filter(s => s.offsetParent).map(s => +s.id)")

    def expect_slide(self, number):
        self.page.wait_for_url(f"{self.address}#{number}")
        self.page.wait_for_selector(f".slide[id='{number}']")
        check(self.shown() == [number], f"{self.address} shows {self.shown()}, and not {number}")

    def close(self):
        check(set(self.requests) == {self.address}, f"{self.address} asks for {self.requests}")
        check(not self.faults, f"{self.address} has errors: {self.faults}")
        self.page.close()


def judge_paging(browser, talk, path, screen):
    visit = Visit(browser, path, viewport=SCREENS[screen])
    page = visit.page
    boxes = set()
    for number, caption in enumerate([None, *talk.captions], 1):
        where = f"slide {number} of {talk.name} on a {screen}"
        visit.expect_slide(number)
        if caption:
            found = page.inner_text(".current .caption")
            check(found == " ".join(caption.split()), f"{where} has the caption {found!r}")
        check(page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{where} is too wide")
        for part in ["h2", "aside", "footer"]:
            hidden = page.eval_on_selector(f".current {part}", "part => part.scrollHeight - part.clientHeight")
            check(hidden <= 1, f"{where} hides {hidden} pixels of its {part}")
        if screen == "projector":
            check(page.evaluate("document.documentElement.scrollHeight <= innerHeight"), f"{where} is too high")
            boxes.add(str(page.locator(".current use").bounding_box()))
        if len(sys.argv) > 2:
            page.screenshot(path=path.with_name(f"{talk.name}-{screen}-{number:02}.png"))
        page.keyboard.press("ArrowRight")
    check(len(boxes) <= 1, f"the net of {talk.name} moves: {boxes}")
    visit.expect_slide(len(talk.captions) + 1)
    visit.close()


def judge_controls(browser, talk, path):
    last = len(talk.captions) + 1
    visit = Visit(browser, path)
    page = visit.page
    for key, number in [("ArrowLeft", 1), ("PageDown", 2), (" ", 3), ("PageUp", 2), ("End", last), ("ArrowLeft", last - 1), ("Home", 1)]:
        page.keyboard.press(key)
        visit.expect_slide(number)
    for button, number in [("#on", 2), ("#on", 3), ("#back", 2)]:
        page.click(button)
        visit.expect_slide(number)
    for given, number in [("9", 9), ("999", last), ("net", 1)]:
        page.goto(f"{visit.address}#{given}")
        visit.expect_slide(number)
        page.reload()
        visit.expect_slide(number)

    colours = set()
    for scheme in ["light", "dark"]:
        page.emulate_media(color_scheme=scheme)
        colours.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    check(len(colours) == 2, f"light and dark have the backgrounds {colours}")
    visit.close()


def judge_handout(browser, talk, path):
    visit = Visit(browser, path)
    handout = path.with_name(f"{talk.name}-handout.pdf")
    visit.page.pdf(path=handout, format="A4")
    visit.close()
    expect_captions(talk, handout)


def judge_without_script(browser, talk, path):
    page = browser.new_page(java_script_enabled=False)
    page.goto(path.resolve().as_uri())
    check(page.locator(".slide:visible").count() == len(talk.captions) + 1, "without its script the page lacks slides")
    page.close()


def judge_svg(browser, talk, folder):
    path = folder / f"{talk.name}.svg"
    run(RPNSTEP, "export", *without_cpn(talk), "--to", "svg", "-o", path)
    visit = Visit(browser, path)
    check(visit.page.evaluate("document.documentElement.tagName") == "svg", f"{path} is not well-formed")
    outside = visit.page.evaluate("""() => {
        const frame = document.documentElement.getBoundingClientRect();
        const isWithin = (box) => box.left >= frame.left - 1 && box.right <= frame.right + 1 && box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1;
        return [...document.querySelectorAll("text, .shape, .arc")].filter((part) => !isWithin(part.getBoundingClientRect())).map((part) => part.outerHTML);
    }""")
    check(not outside, f"{path} cuts off {outside}")
    visit.close()


def without_cpn(talk):
    return [word for word in talk.arguments if word not in ("--cpn", "@wrong-shift")]


def squeezed(text):
    """Line breaks and curled quotation marks are the typesetter's to choose."""
    return re.sub(r"\s", "", text).translate({ord("’"): "'", ord("‘"): "`"})


def expect_captions(talk, pdf):
    text = squeezed(run("pdftotext", "-raw", pdf, "-"))
    for caption in filter(None, talk.captions):
        check(squeezed(caption) in text, f"{pdf} lacks {caption!r}")


def compiled(path):
    log = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name, folder=path.parent)
    check("Overfull" not in log, f"{path} has text that runs off:\n{log[-1500:]}")
    return path.with_suffix(".pdf")


def judge_latex(talk, folder):
    pdf = compiled(export(talk, "beamer", folder / f"{talk.name}.tex"))
    pages = int(re.search(r"Pages:\s*(\d+)", run("pdfinfo", pdf))[1])
    check(pages == len(talk.captions) + 1, f"{pdf} has {pages} pages")
    expect_captions(talk, pdf)
    figure = folder / f"{talk.name}-figure.tex"
    run(RPNSTEP, "export", *without_cpn(talk), "--to", "tikz", "-o", figure)
    compiled(figure)


def main(folder):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for talk in TALKS:
            path = export(talk, "html", folder / f"{talk.name}.html")
            for screen in SCREENS:
                judge_paging(browser, talk, path, screen)
            judge_handout(browser, talk, path)
            judge_svg(browser, talk, folder)
            judge_latex(talk, folder)
        lecture = TALKS[0]
        judge_controls(browser, lecture, folder / f"{lecture.name}.html")
        judge_without_script(browser, lecture, folder / f"{lecture.name}.html")
    print(f"Chromium and pdflatex passed {checks} checks.")


with tempfile.TemporaryDirectory() as scratch:
    main(Path(sys.argv[2] if len(sys.argv) > 2 else scratch))
