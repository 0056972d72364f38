"""Where the shipped schema and cases are: inside the wheel, or beside the package in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent

ASN1 = _ROOT / "asn1"
TESTCASES = _ROOT / "testcases"
