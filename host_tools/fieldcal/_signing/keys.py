"""A signing key from a PKCS#12 file, refused unless its signatures would verify."""

from dataclasses import dataclass, field
from datetime import UTC, datetime

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from fieldcal._errors import FieldcalError
from fieldcal._signing.trust import common_name, unfitness

LARGEST_KEY = 64 * 1024
_FEWEST_RSA_BITS = 2048
_CURVES = (ec.SECP256R1, ec.SECP384R1, ec.SECP521R1)
# In DER, the start of the object identifiers of China's algorithms: 1.2.156.10197.
_SM_ARC = bytes.fromhex("2a811ccf55")
_KINDS = f"use RSA of {_FEWEST_RSA_BITS} bits or more, or ECDSA on P-256, P-384 or P-521"
_NOT_SUPPORTED = (
    f"the key is SM2, or of another kind that fieldcal cannot sign with; {_KINDS}. "
    "With SM2, issue without a key and seal the PDF with your CA's software"
)


class WrongPasswordError(FieldcalError):
    pass


@dataclass(frozen=True)
class SigningKey:
    private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey = field(repr=False)
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...]

    @property
    def name(self) -> str:
        return common_name(self.certificate)


def load_key(data: bytes, password: str, source: object) -> SigningKey:
    if len(data) > LARGEST_KEY:
        raise FieldcalError(f"{source}: larger than the limit of {LARGEST_KEY // 1024} KiB")
    if not data.startswith(b"\x30") or b"\x02\x01\x03" not in data[:9]:
        raise FieldcalError(f"{source}: not a PKCS#12 file (.p12 or .pfx)")
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(
            data, password.encode(errors="surrogateescape") or None
        )
    except UnsupportedAlgorithm as error:
        raise FieldcalError(f"{source}: {_NOT_SUPPORTED}") from error
    except ValueError as error:
        if _SM_ARC in data:
            raise FieldcalError(f"{source}: {_NOT_SUPPORTED}") from error
        raise WrongPasswordError(f"{source}: the password is wrong, or the file is damaged") from error
    if private is None or certificate is None:
        raise FieldcalError(f"{source}: must hold both a private key and its certificate")
    if not (
        (isinstance(private, rsa.RSAPrivateKey) and private.key_size >= _FEWEST_RSA_BITS)
        or (isinstance(private, ec.EllipticCurvePrivateKey) and isinstance(private.curve, _CURVES))
    ):
        raise FieldcalError(f"{source}: the key is too weak, or of a kind that readers do not know; {_KINDS}")
    if cause := unfitness(certificate, datetime.now(UTC)):
        raise FieldcalError(f"{source}: {cause}, so its signatures would not verify")
    return SigningKey(private, certificate, tuple(chain))
