"""Throwaway keys and certificates, made with `cryptography` alone."""

from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import pkcs12

PASSWORD = "pass 密码 7f3a"
SIGNER = "示例校准实验室 Example Laboratory"


class Holder(NamedTuple):
    key: object
    certificate: x509.Certificate

    @property
    def pem(self):
        return self.certificate.public_bytes(serialization.Encoding.PEM)

    def p12(self, *chain, password=PASSWORD):
        lock = (
            serialization.BestAvailableEncryption(password.encode())
            if password
            else serialization.NoEncryption()
        )
        return pkcs12.serialize_key_and_certificates(
            b"lab", self.key, self.certificate, [one.certificate for one in chain], lock
        )


def holder(name, issuer=None, key=None, is_ca=False, days=(-1, 30), commits=True, extensions=()):
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    start, end = (datetime.now(UTC) + timedelta(days=one) for one in days)
    builder = x509.CertificateBuilder(
        issuer.certificate.subject if issuer else subject,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        start,
        end,
    ).add_extension(x509.BasicConstraints(is_ca, None), True)
    if commits is not None:
        usage = x509.KeyUsage(True, commits, False, False, False, is_ca, is_ca, False, False)
        builder = builder.add_extension(usage, True)
    for extension in extensions:
        builder = builder.add_extension(extension, False)
    return Holder(key, builder.sign(issuer.key if issuer else key, hashes.SHA256()))


@cache
def authority(name="Example CA"):
    return holder(name, is_ca=True, days=(-100, 100))


@cache
def laboratory(kind="p-256"):
    makers = {
        "p-256": lambda: None,
        "p-384": lambda: ec.generate_private_key(ec.SECP384R1()),
        "secp256k1": lambda: ec.generate_private_key(ec.SECP256K1()),
        "rsa": lambda: rsa.generate_private_key(65537, 2048),
        "short rsa": lambda: rsa.generate_private_key(65537, 1024),
        "ed25519": ed25519.Ed25519PrivateKey.generate,
    }
    return holder(SIGNER, authority(), makers[kind]())
