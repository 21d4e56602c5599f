"""An explanation as plain text."""

from covercert.explain.content import Explanation
from covercheck.reports.text import headline
from covercheck.reports.wording import aligned, printable


def as_text(explanation: Explanation) -> str:
    parts = [printable(headline(explanation.verdict)) + "\n" + aligned(explanation.figures)]
    for table in explanation.tables:
        body = aligned([table.header, *table.rows])
        parts.append(f"{table.title}\n{body}\n{table.note_on_omissions()}".rstrip())
    return "\n\n".join(parts) + "\n"
