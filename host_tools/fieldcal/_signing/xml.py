"""Enveloped XML signatures, by signxml."""

import base64

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from lxml import etree
from signxml.algorithms import SignatureMethod
from signxml.exceptions import InvalidSignature
from signxml.signer import XMLSigner
from signxml.verifier import SignatureConfiguration, XMLVerifier

from fieldcal._signing import trust
from fieldcal._signing.keys import SigningKey

_DS = {"ds": "http://www.w3.org/2000/09/xmldsig#"}


def _parsed(document: bytes) -> etree._Element:
    return etree.fromstring(document, etree.XMLParser(resolve_entities=False, no_network=True))


def signed(document: bytes, key: SigningKey) -> bytes:
    is_rsa = isinstance(key.private, rsa.RSAPrivateKey)
    signer = XMLSigner(
        signature_algorithm=SignatureMethod.RSA_SHA256 if is_rsa else SignatureMethod.ECDSA_SHA256
    )
    root = signer.sign(_parsed(document), key=key.private, cert=[key.certificate, *key.chain])
    data: bytes = etree.tostring(root, encoding="utf-8", xml_declaration=True)
    return data + b"\n"


def signatures(document: bytes, roots: trust.Certificates) -> list[trust.Signature]:
    root = _parsed(document)
    signature = root.find("ds:Signature", _DS)
    if signature is None:
        return []
    certificates = [
        x509.load_der_x509_certificate(base64.b64decode(one.text or ""))
        for one in signature.iterfind("ds:KeyInfo/ds:X509Data/ds:X509Certificate", _DS)
    ]
    if not certificates:
        raise ValueError("its signature carries no certificate")
    # They may come in any order.
    signer = next((one for one in certificates if _matches(document, one)), None)
    faults = [] if signer else ["changed: the contents do not match the signature"]
    if signer and _has_unsigned_parts(root, signature):
        faults.append("changed: it holds a comment or another part that the signature does not cover")
    signer = signer or certificates[0]
    if cause := trust.distrust(signer, certificates, roots):
        faults.append(cause)
    return [trust.Signature(signer, None, faults)]


def _matches(document: bytes, certificate: x509.Certificate) -> bool:
    # The certificate's dates are a matter of trust, which is judged apart.
    expected = SignatureConfiguration(location="./", verification_time=certificate.not_valid_before_utc)
    try:
        XMLVerifier().verify(document, x509_cert=certificate, expect_config=expected)
    except (InvalidSignature, ValueError):
        return False
    return True


def _has_unsigned_parts(root: etree._Element, signature: etree._Element) -> bool:
    """An XML signature passes over these, though a reader would see them."""
    references = [one.get("URI") for one in signature.iterfind("ds:SignedInfo/ds:Reference", _DS)]
    own = "{" + _DS["ds"] + "}"
    return bool(
        references != [""]
        or root.getroottree().docinfo.doctype
        or root.xpath("//comment() | /processing-instruction()")
        or signature.find("ds:Object", _DS) is not None
        or any(not str(one.tag).startswith(own) for one in signature.iter())
    )
