"""The results of a batch as JUnit XML, which CI servers display."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from xml.etree import ElementTree

from covercheck.reports.wording import printable


class Checked(NamedTuple):
    """One pair: its JSON object, its line of text, and the kind under which it is counted.

    The kind is its status, or "refuted" for a refutation that was confirmed.
    """

    record: dict[str, Any]
    kind: str
    summary: str


def as_junit(results: Sequence[Checked]) -> bytes:
    """Only a verified cover passes. A refutation exits with 0 but is no cover, so it is skipped."""
    tags = [_tag(result.kind) for result in results]
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="covercheck",
        tests=str(len(results)),
        failures=str(tags.count("failure")),
        errors=str(tags.count("error")),
        skipped=str(tags.count("skipped")),
    )
    suite.extend(map(_test_case, results))
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return document + b"\n"


def _tag(kind: str) -> str | None:
    return {"verified": None, "refuted": "skipped", "error": "error"}.get(kind, "failure")


def _test_case(result: Checked) -> ElementTree.Element:
    record = result.record
    names = printable(record["instance_file"]), printable(record["certificate_file"])
    case = ElementTree.Element("testcase", classname=names[0], name=names[1])
    if tag := _tag(result.kind):
        reason = result.summary if result.kind == "refuted" else record["reason"]
        message = printable(reason or "the instance is proved infeasible")
        ElementTree.SubElement(case, tag, type=result.kind, message=message)
    has_two_ratios = record["original"] is not None and record["original"]["note"] is not None
    if has_two_ratios:
        ElementTree.SubElement(case, "system-out").text = printable(result.summary)
    return case
