"""The signatures of a file, whichever kind it is."""

import logging

from fieldcal._errors import FieldcalError
from fieldcal._signing import trust

LARGEST_DOCUMENT = 32 * 1024 * 1024


def signatures(document: bytes, roots: trust.Certificates, source: object) -> list[trust.Signature]:
    """At least one. Raises FieldcalError for a file that is unsigned or cannot be read."""
    # They log, with a traceback, each fault that is reported here.
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    if b"%PDF-" in document[:1024]:
        from fieldcal._signing.pdf import signatures as read
    elif b"<" in document[:64]:
        from fieldcal._signing.xml import signatures as read
    else:
        raise FieldcalError(f"{source}: neither a PDF nor a DCC")
    try:
        found = read(document, roots)
    # A damaged file makes the parsers raise errors of every kind.
    except Exception as error:
        cause = trust.printable(str(error))[:200] or type(error).__name__
        raise FieldcalError(f"{source}: damaged or changed, so that it cannot be checked: {cause}") from error
    if not found:
        raise FieldcalError(f"{source}: not signed")
    return found
