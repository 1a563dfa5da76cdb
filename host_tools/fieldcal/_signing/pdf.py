"""PAdES signatures, by pyHanko."""

import io
import warnings

from asn1crypto import keys
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from fieldcal._signing import trust
from fieldcal._signing.keys import SigningKey

with warnings.catch_warnings():
    # pyHanko imports DSA, which cryptography deprecates.
    warnings.simplefilter("ignore")
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.fields import SigSeedSubFilter
    from pyhanko.sign.signers.pdf_cms import SimpleSigner
    from pyhanko.sign.signers.pdf_signer import PdfSignatureMetadata, PdfSigner
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
    from pyhanko.sign.validation.status import SignatureCoverageLevel
    from pyhanko_certvalidator.registry import SimpleCertificateStore

_FIELD = "Laboratory"
_APPENDED = "changed: something was appended after it was signed"


def signed(document: bytes, key: SigningKey) -> bytes:
    """The signature has no appearance of its own: the cover names the signer, in the document's fonts."""
    private = key.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    signer = SimpleSigner(
        trust.as_asn1(key.certificate),
        keys.PrivateKeyInfo.load(private),
        SimpleCertificateStore.from_certs([trust.as_asn1(one) for one in key.chain]),
    )
    metadata = PdfSignatureMetadata(field_name=_FIELD, subfilter=SigSeedSubFilter.PADES)
    output = io.BytesIO()
    PdfSigner(metadata, signer).sign_pdf(IncrementalPdfFileWriter(io.BytesIO(document)), output=output)
    return output.getvalue()


def signatures(document: bytes, roots: trust.Certificates) -> list[trust.Signature]:
    found = PdfFileReader(io.BytesIO(document), strict=False).embedded_regular_signatures
    return [_judged(one, roots, is_last=one is found[-1]) for one in found]


def _judged(signature: EmbeddedPdfSignature, roots: trust.Certificates, is_last: bool) -> trust.Signature:
    status = validate_pdf_signature(signature, trust.context(roots), trust.context(roots))
    certificate, *chain = (
        x509.load_der_x509_certificate(one.dump())
        for one in (signature.signer_cert, *signature.other_embedded_certs)
    )
    faults = []
    if not (status.intact and status.valid):
        faults.append("changed: the contents do not match the signature")
    elif not status.docmdp_ok or (is_last and status.coverage != SignatureCoverageLevel.ENTIRE_FILE):
        # Only a further signature may follow one.
        faults.append(_APPENDED)
    if cause := trust.distrust(certificate, chain, roots):
        faults.append(cause)
    if not (faults or status.bottom_line):
        faults.append(f"the signature does not hold: {status.summary()}")
    return trust.Signature(certificate, status.signer_reported_dt, faults)
