"""The manual's programs in C and JavaScript get a green check on every instance, in doubles."""

import json
import random
import re
import subprocess

from covercert import Instance, compare, read
from covercheck import verify
from support import ROOT, needs_program

PAGE = (ROOT / "docs/other-languages.md").read_text()
SOURCES = dict(re.findall(r"(?ms)^```\w+ file=(\S+)\n(.*?)^```$", PAGE))


@needs_program("cc")
def test_set_cover_in_c(write, tmp_path):
    program = tmp_path / "cover"
    subprocess.run(
        ["cc", "-Wall", "-Werror", "-o", program, write(SOURCES["cover.c"], "c.c")], check=True
    )
    for seed in range(50):
        rng = random.Random(seed)
        rows = [" ".join(map(str, [3, *rng.sample(range(1, 21), 3)])) for _ in range(30)]
        costs = " ".join(str(rng.randint(1, 999) / 100) for _ in range(20))
        text = "\n".join(["30 20", costs, *rows]).encode()
        certificate = subprocess.check_output([program], input=text)
        assert verify(read(write(text), "orlib-scp"), certificate, max_ratio=3), seed


@needs_program("node")
def test_knapsack_in_javascript(write):
    program = write(SOURCES["knapsack.js"], "knapsack.js")
    for seed in range(25):
        rng = random.Random(seed)
        costs, sizes = ([rng.randint(1, 60) for _ in range(15)] for _ in range(2))
        data = {"costs": costs, "rows": [{"coefficients": sizes, "demand": sum(sizes) // 2}]}
        certificate = subprocess.check_output(["node", program, write(data)])
        instance = Instance(**data)
        assert verify(instance, certificate, max_ratio=2), seed
        exact = compare(instance, json.loads(certificate), "forcing-knapsack").result
        assert verify(instance, exact.data).guarantee == 2
