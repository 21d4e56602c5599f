"""Check a certificate against a covering problem, in exact arithmetic."""

from covercheck.errors import InputError
from covercheck.model import Instance
from covercheck.readers import read
from covercheck.verdict import Verdict, verify

__version__ = "0.1.0"
__all__ = ["InputError", "Instance", "Verdict", "read", "verify"]
