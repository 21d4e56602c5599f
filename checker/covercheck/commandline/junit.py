"""The results of a batch as JUnit XML, which CI servers display."""

from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from covercheck.reports.wording import printable


def as_junit(results: Sequence[dict[str, Any]]) -> bytes:
    """Every status that gives a nonzero exit code fails its test case."""
    statuses = [result["status"] for result in results]
    errors = statuses.count("error")
    failures = len(statuses) - statuses.count("verified") - errors
    counts = {"tests": str(len(results)), "failures": str(failures), "errors": str(errors)}
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", counts, name="covercheck")
    suite.extend(map(_test_case, results))
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return document + b"\n"


def _test_case(result: dict[str, Any]) -> ElementTree.Element:
    case = ElementTree.Element(
        "testcase",
        classname=printable(result["instance_file"]),
        name=printable(result["certificate_file"]),
    )
    if result["status"] != "verified":
        message = printable(result["reason"] or "the instance is proved infeasible")
        tag = "error" if result["status"] == "error" else "failure"
        ElementTree.SubElement(case, tag, type=result["status"], message=message)
    return case
