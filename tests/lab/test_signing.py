"""Signed documents before `fieldcal verify`, and before pdfsig, xmlsec1 and the DCC's schema."""

import io
import shutil
import socket
import ssl
import subprocess
from pathlib import Path

import pypdf
import pytest
from cryptography import x509
from dcclib.validation import SchematronValidator
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from fieldcal import FieldcalError
from fieldcal._documents import render
from fieldcal._lab import issuing, profile, register
from fieldcal._signing import pdf, verification, xml
from fieldcal._signing.keys import SigningKey, load_key
from support import keys
from support.documents import pages, squeezed
from support.issuing import attachments, fieldcal, issued, one_unit

KINDS = ("pdf", "dcc")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ca.pem").write_bytes(keys.authority().pem)


@pytest.fixture(scope="module")
def by_key(tmp_path_factory):
    """The second is an amendment, in Chinese."""
    requests = {"p-256": {}, "rsa": {"language": "zh", "amends": "CAL-2031-0001", "reason": "错字"}}
    found = {}
    with register.Laboratory(tmp_path_factory.mktemp("lab")) as lab:
        profile.save(lab, {"accreditation_number": "EX L0001"}, "A")
        for name, request in requests.items():
            key = issuing.Key(keys.laboratory(name).p12(keys.authority()), keys.PASSWORD)
            (one,) = issued(lab, one_unit(), key, **request)
            found[name] = {kind: issuing.document(lab, one, kind) for kind in KINDS}
    return found


@pytest.fixture(scope="module")
def signed(by_key):
    return by_key["p-256"]


@pytest.fixture(scope="module")
def unsigned():
    return {kind: render(one_unit(), kind, "en") for kind in KINDS}


def signed_by(holder, kind, document, *chain):
    """Past the checks that refuse an unfit key."""
    key = SigningKey(holder.key, holder.certificate, tuple(one.certificate for one in chain))
    return (pdf if kind == "pdf" else xml).signed(document, key)


def verify(document, trust=("--trust", "ca.pem")):
    Path("file").write_bytes(document)
    return fieldcal("verify", "file", *trust)


def refusal(document, **options):
    done = verify(document, **options)
    assert done.exit_code == 1 and "Signed by" not in done.stdout and "unchanged" not in done.output
    assert done.stderr.startswith("Error: ")
    return done.stderr


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run([name, *arguments], capture_output=True, encoding="utf-8", timeout=60)


def with_a_changed_page(document):
    writer = pdf.IncrementalPdfFileWriter(io.BytesIO(document))
    page, _ = writer.find_page_for_modification(1)
    del page.get_object()["/Contents"]
    writer.mark_update(page)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def flipped(document, place):
    return document[:place] + bytes([document[place] ^ 1]) + document[place + 1 :]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("key", ["p-256", "rsa"])
def test_verify_says_who_signed(by_key, key, kind):
    done = verify(by_key[key][kind])
    assert (done.exit_code, done.stderr) == (0, "")
    assert f"Signed by: CN={keys.SIGNER}" in done.stdout and "Example CA" in done.stdout


def test_the_pdf_declares_pdf_a_3_names_its_signer_and_carries_the_signed_dcc(signed):
    reader = pypdf.PdfReader(io.BytesIO(signed["pdf"]))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert {one["/AFRelationship"] for one in reader.root_object["/AF"]} == {"/Alternative", "/Source"}
    assert attachments(signed["pdf"])["CAL-2031-0001.xml"] == signed["dcc"]
    assert squeezed(f"digitally signed by {keys.SIGNER}") in squeezed(pages(signed["pdf"])[0])


def test_pdfsig_agrees(by_key, signed):
    def said(document):
        Path("file.pdf").write_bytes(document)
        return tool("pdfsig", "-nocert", "-no-ocsp", "file.pdf").stdout

    for one in by_key.values():
        text = said(one["pdf"])
        assert all(part in text for part in ("Signature is Valid", "Total document", "ETSI.CAdES.detached"))
    assert "Digest Mismatch" in said(flipped(signed["pdf"], 20000))
    assert "Not total document signed" in said(with_a_changed_page(signed["pdf"]))


def test_xmlsec1_agrees(by_key, signed):
    def status(document):
        Path("file.xml").write_bytes(document)
        limits = ("--enabled-key-data", "x509", "--enabled-reference-uris", "empty,same-doc")
        return tool("xmlsec1", "--verify", "--trusted-pem", "ca.pem", *limits, "file.xml").returncode

    assert [status(one["dcc"]) for one in by_key.values()] == [0, 0]
    assert status(signed["dcc"].replace(b"00123", b"00124")) != 0


def test_the_signed_dcc_is_valid_against_its_schema(by_key, reference_data):
    schema = etree.XMLSchema(file=str(reference_data / "dcc/schema/v3.3.0/dcc.xsd"))
    for one in by_key.values():
        schema.assertValid(etree.fromstring(one["dcc"]))


def test_schematron_has_no_complaint_of_a_signed_amendment(by_key):
    found = SchematronValidator.for_dcc().validate_str(by_key["rsa"]["dcc"].decode())
    assert not found.failed_assertions
    # It reports every empty element, and any XML signature has some.
    assert {one.role for one in found.successful_reports if "xmldsig" not in one.location} == {"information"}


@pytest.mark.parametrize("kind", KINDS)
def test_unsigned(unsigned, kind):
    assert "file: not signed" in refusal(unsigned[kind])


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("pdf", lambda data: flipped(data, 20000), "do not match"),
        ("pdf", with_a_changed_page, "appended"),
        ("pdf", lambda data: data + b"\n", "appended"),
        ("pdf", lambda data: data + b"% a remark\n", "appended|damaged"),
        ("pdf", lambda data: b"\n" + data, "changed"),
        ("pdf", lambda data: data[: len(data) // 2], "damaged"),
        ("pdf", lambda data: data[: data.index(b"%%EOF") + 5], "not signed"),
        ("pdf", lambda data: b"", "neither a PDF nor a DCC"),
        ("pdf", lambda data: data + bytes(2**25), "larger than the limit"),
        ("dcc", lambda data: data.replace(b"00123", b"00124"), "do not match"),
        ("dcc", lambda data: data.replace(b"\n  ", b"\n "), "do not match"),
        ("dcc", lambda data: data.replace(b"</ds:Signature>", b"</ds:Signature><more/>"), "do not match"),
        ("dcc", lambda data: data.replace(b"</ds:Signature>", b"</ds:Signature>more"), "changed"),
        ("dcc", lambda data: data.replace(b"</ds:Signature>", b"<ds:Object/></ds:Signature>"), "not cover"),
        ("dcc", lambda data: data.replace(b"00123", b"001<!-- -->23"), "not cover"),
        ("dcc", lambda data: data + b"<!-- more -->", "not cover"),
        ("dcc", lambda data: data + b"<?more?>", "changed"),
        ("dcc", lambda data: data + b"more", "damaged"),
        ("dcc", lambda data: data.replace(b"X509Certificate", b"X509SubjectName"), "no certificate"),
    ],
)
def test_changed_or_appended_to(signed, kind, change, cause):
    said = refusal(change(signed[kind]))
    assert any(one in said for one in cause.split("|"))


@settings(max_examples=12)
@given(st.sampled_from(KINDS), st.randoms(use_true_random=False))
def test_no_changed_byte_passes(signed, kind, chance):
    end = signed[kind].index(b"%%EOF" if kind == "pdf" else b"<ds:Sig")
    document = flipped(signed[kind], chance.randrange(40, end))
    try:
        found = verification.signatures(document, [keys.authority().certificate], "file")
    except FieldcalError:
        return
    assert found[0].faults


def test_a_dcc_with_other_line_ends_is_unchanged(signed):
    assert verify(b"\xef\xbb\xbf" + signed["dcc"].replace(b"\n", b"\r\n")).exit_code == 0


@pytest.mark.parametrize("kind", KINDS)
def test_untrusted(signed, unsigned, kind):
    assert "with --trust" in refusal(signed[kind], trust=())
    namesake, no_ca = keys.holder("Example CA", is_ca=True), keys.laboratory()
    expired_ca = keys.holder("Old CA", keys.authority(), is_ca=True, days=(-9, -2))
    for holder, chain, cause in (
        (keys.holder("A"), (), "not trusted"),
        (keys.holder("A", namesake), (namesake,), "not trusted"),
        (keys.holder("A", no_ca), (no_ca,), "not trusted"),
        (keys.holder("A", expired_ca), (expired_ca,), "expired"),
        (keys.holder("A", keys.authority(), days=(-9, -2)), (), "expired on"),
        (keys.holder("A", keys.authority(), commits=False), (), "non-repudiation"),
    ):
        said = refusal(signed_by(holder, kind, unsigned[kind], *chain))
        assert cause in said and "changed" not in said


@pytest.mark.parametrize("kind", KINDS)
def test_trust_through_a_chain_or_in_a_self_signed_certificate(unsigned, kind):
    between, own = keys.holder("Sub CA", keys.authority(), is_ca=True), keys.holder("Own")
    Path("own.pem").write_bytes(own.pem)
    for holder, chain in ((keys.holder("A", between), [between]), (own, [])):
        document = signed_by(holder, kind, unsigned[kind], *chain)
        assert verify(document, ("--trust", "ca.pem", "--trust", "own.pem")).exit_code == 0


def test_a_second_signature_must_be_trusted_and_hide_no_change(signed):
    def countersigned(document, holder):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(pdf, "_FIELD", "Second")
            return signed_by(holder, "pdf", document)

    second = keys.holder("Second", keys.authority())
    assert verify(countersigned(signed["pdf"], second)).stdout.count("Signed by") == 2
    assert "not trusted" in refusal(countersigned(signed["pdf"], keys.holder("Stranger")))
    assert "changed" in refusal(countersigned(with_a_changed_page(signed["pdf"]), second))


def test_the_trusted_certificate_as_people_save_it(signed):
    text = keys.authority().pem.decode()
    for data in (
        ssl.PEM_cert_to_DER_cert(text),
        text.encode("utf-16"),
        f"根证书\n{keys.holder('Other').pem.decode()}{text}".replace("\n", "\r\n").encode("gbk"),
    ):
        Path("ca.pem").write_bytes(data)
        assert verify(signed["dcc"]).exit_code == 0
    Path("ca.pem").write_bytes(keys.authority().p12())
    assert "ca.pem: holds no certificate" in refusal(signed["dcc"])


def test_addresses_in_a_certificate_are_not_visited(unsigned):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = x509.UniformResourceIdentifier(f"http://127.0.0.1:{server.getsockname()[1]}/")
        methods = (x509.OID_CA_ISSUERS, x509.OID_OCSP)
        extensions = (
            x509.AuthorityInformationAccess([x509.AccessDescription(one, address) for one in methods]),
            x509.CRLDistributionPoints([x509.DistributionPoint([address], None, None, None)]),
        )
        for issuer, status in ((keys.authority(), 0), (keys.authority("Unknown CA"), 1)):
            holder = keys.holder("A", issuer, extensions=extensions)
            for kind in KINDS:
                assert verify(signed_by(holder, kind, unsigned[kind])).exit_code == status
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: keys.laboratory().p12(password="other"), "the password is wrong"),
        (lambda: keys.laboratory().p12()[:-9], "or the file is damaged"),
        (lambda: keys.laboratory().p12() + bytes(2**16), "larger than the limit"),
        (lambda: keys.Holder(None, keys.laboratory().certificate).p12(), "must hold both"),
        (lambda: keys.laboratory("short rsa").p12(), "too weak"),
        (lambda: keys.laboratory("secp256k1").p12(), "P-256"),
        (lambda: keys.laboratory("ed25519").p12(), "P-256"),
        (lambda: keys.holder("A", days=(-9, -2)).p12(), "expired on"),
        (lambda: keys.holder("A", days=(2, 9)).p12(), "not valid before"),
        (lambda: keys.holder("A", commits=False).p12(), "non-repudiation"),
        (lambda: keys.holder("A", commits=None).p12(), "non-repudiation"),
    ],
)
def test_a_key_whose_signatures_would_fail_is_refused(make, cause):
    with pytest.raises(FieldcalError, match=f"lab.p12: .*{cause}"):
        load_key(make(), keys.PASSWORD, "lab.p12")


def test_a_larger_curve_and_no_password(unsigned):
    key = load_key(keys.laboratory("p-384").p12(password=""), "", "lab.p12")
    for document in (pdf.signed(unsigned["pdf"], key), xml.signed(unsigned["dcc"], key)):
        assert verify(document).exit_code == 0


def test_an_sm2_key_is_refused_by_name():
    request = ("req", "-x509", "-newkey", "sm2", "-sm3", "-nodes", "-subj", "/CN=A")
    if tool("openssl", *request, "-keyout", "k.pem", "-out", "c.pem").returncode:
        pytest.skip("this OpenSSL has no SM2")
    tool(
        "openssl",
        "pkcs12",
        "-export",
        "-inkey",
        "k.pem",
        "-in",
        "c.pem",
        "-out",
        "k.p12",
        "-passout",
        "pass:a",
    )
    with pytest.raises(FieldcalError, match="the key is SM2"):
        load_key(Path("k.p12").read_bytes(), "a", "k.p12")
