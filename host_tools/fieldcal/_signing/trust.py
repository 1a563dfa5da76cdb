"""Whether a signer is trusted, decided in one way for PDF and XML. Nothing is fetched."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathBuildingError, PathError, ValidationError

from fieldcal._errors import FieldcalError
from fieldcal._inputs.user_files import decode

Certificates = Sequence[x509.Certificate]


@dataclass(frozen=True)
class Signature:
    """`faults` is empty only if the file is as it was signed and the signer is trusted."""

    certificate: x509.Certificate
    # The signer's own claim: there is no time stamp.
    time: datetime | None
    faults: list[str]


def load_roots(data: bytes, source: object) -> list[x509.Certificate]:
    try:
        if data.startswith((b"\x30\x81", b"\x30\x82")):
            return [x509.load_der_x509_certificate(data)]
        return x509.load_pem_x509_certificates(decode(data, source).encode())
    except (ValueError, FieldcalError) as error:
        raise FieldcalError(f"{source}: holds no certificate in PEM or DER") from error


def printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))


def common_name(certificate: x509.Certificate) -> str:
    names = certificate.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    return printable(str(names[0].value) if names else certificate.subject.rfc4514_string())


def as_asn1(certificate: x509.Certificate) -> asn1.Certificate:
    return asn1.Certificate.load(certificate.public_bytes(Encoding.DER))


def context(roots: Certificates) -> ValidationContext:
    # A list, even if empty: None would mean the operating system's roots.
    return ValidationContext(trust_roots=[as_asn1(one) for one in roots], allow_fetching=False)


def unfitness(certificate: x509.Certificate, now: datetime) -> str | None:
    name = f"the certificate of {common_name(certificate)}"
    if now > certificate.not_valid_after_utc:
        return f"{name} expired on {certificate.not_valid_after_utc:%Y-%m-%d}"
    if now < certificate.not_valid_before_utc:
        return f"{name} is not valid before {certificate.not_valid_before_utc:%Y-%m-%d %H:%M} UTC"
    usages = [one.value for one in certificate.extensions if isinstance(one.value, x509.KeyUsage)]
    if not any(usage.content_commitment for usage in usages):
        return f"{name} lacks the key usage non-repudiation, which signing documents needs"
    return None


def distrust(certificate: x509.Certificate, chain: Certificates, roots: Certificates) -> str | None:
    if cause := unfitness(certificate, datetime.now(UTC)):
        return f"not trusted: {cause}"
    if not roots:
        return "not trusted: name the certificate of the signer's CA with --trust"
    validator = CertificateValidator(as_asn1(certificate), map(as_asn1, chain), context(roots))
    try:
        asyncio.run(validator.async_validate_usage({"non_repudiation"}))
    except PathBuildingError:
        return "not trusted: the signer's certificate was issued by none of the trusted ones"
    except (PathError, ValidationError) as error:
        return f"not trusted: {printable(str(error))}"
    return None
