"""Runs a command in tmux, sends it keys, and prints its screen as SVG.

Usage: python3 screenshot.py 100x30 'rpnstep @figure4' Enter Enter d > screen.svg
The keys are named as `tmux send-keys` takes them.
"""

import html
import os
import re
import subprocess
import sys
import tempfile
import time
import unicodedata

CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 12
BACKGROUND, FOREGROUND = "#16181d", "#d8dee9"
PALETTE = ["#16181d", "#f0717a", "#8fd18a", "#e5c07b", "#61afef", "#d48ae8", "#5fc9d6", "#d8dee9"]


def capture(columns, rows, command, keys):
    with tempfile.TemporaryDirectory() as folder:
        env = {**os.environ, "LC_ALL": "C.UTF-8", "XDG_STATE_HOME": folder}
        env.pop("NO_COLOR", None)

        def tmux(*arguments):
            server = ["tmux", "-f", os.devnull, "-S", f"{folder}/socket"]
            return subprocess.run([*server, *arguments], env=env, check=True, capture_output=True, text=True).stdout

        tmux("new-session", "-d", "-x", str(columns), "-y", str(rows), command)
        time.sleep(0.6)
        for key in keys:
            tmux("send-keys", key)
            time.sleep(0.05)
        time.sleep(0.3)
        screen = tmux("capture-pane", "-e", "-N", "-p")
        tmux("send-keys", "C-c", "C-c")
        time.sleep(0.2)
        return screen


def runs(screen):
    """Each stretch of one style: its row, the column of each character, its text and its style."""
    style = {}
    for row, line in enumerate(screen.splitlines()):
        column = 0
        for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
            for code in [] if text else [int(code or 0) for code in codes.split(";")]:
                if code == 0:
                    style = {}
                elif 30 <= code <= 37 or code == 39:
                    style["colour"] = FOREGROUND if code == 39 else PALETTE[code - 30]
                else:
                    style[code] = True
            columns = [column]
            for character in text:
                column += 2 if unicodedata.east_asian_width(character) in "WF" else 1
                columns.append(column)
            if text:
                yield row, columns, text, dict(style)


def main():
    columns, rows = map(int, sys.argv[1].split("x"))
    width, height = columns * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"')
    print(' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">')
    print(f'<rect width="100%" height="100%" rx="8" fill="{BACKGROUND}"/>')
    for row, cells, text, style in runs(capture(columns, rows, sys.argv[2], sys.argv[3:])):
        xs, y = [MARGIN + cell * CELL_WIDTH for cell in cells], MARGIN + row * CELL_HEIGHT
        colour = style.get("colour", FOREGROUND)
        if style.get(7):
            print(f'<rect x="{xs[0]}" y="{y}" width="{xs[-1] - xs[0]}" height="{CELL_HEIGHT}" fill="{colour}"/>')
            colour = BACKGROUND
        look = ' font-weight="bold"' * style.get(1, False) + ' opacity=".55"' * style.get(2, False)
        # Each word has its own position and length, so that any font keeps to the grid.
        for word in re.finditer(r"\S+", text):
            x, length = xs[word.start()], xs[word.end()] - xs[word.start()]
            print(f'<text x="{x}" y="{y + 14}" textLength="{length}" fill="{colour}"{look}>{html.escape(word[0])}</text>')
    print("</svg>")


if __name__ == "__main__":
    main()
