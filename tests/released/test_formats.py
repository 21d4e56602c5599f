"""The files that a release wrote open in every later version."""

import json

import pytest

from covercert import read
from covercheck import verify
from covercheck.reports.json_object import as_json
from support import ROOT


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests/released").glob("v*.jsonl")), ids=lambda path: path.stem
)
def test_released_formats_still_open_whole(path, write):
    """Each line is an instance, a certificate and the verdict, as a release wrote them."""
    for sample in map(json.loads, path.read_text().splitlines()):
        instance = read(write(sample["instance"]))
        verdict = as_json(instance, verify(instance, sample["certificate"]))
        if original := sample["verdict"]["original"]:  # keys may have been added
            verdict["original"] = {key: verdict["original"][key] for key in original}
        assert {key: verdict[key] for key in sample["verdict"]} == sample["verdict"]
