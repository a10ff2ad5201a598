"""Passwords, certificates and a private CA, on a real Elasticsearch with security on.

The test build refuses a wrong API key, but cannot issue a right one: its security index needs the
analysis-common module. test_command_input.py checks the header that a key becomes.
"""

import hashlib
import json
import secrets
import subprocess
from base64 import b64encode
from contextlib import closing

import pytest
from kstem.plugins.elasticsearch import StemmedFields
from kstem.plugins.elasticsearch._connection import connect

from tools.elasticsearch_server import Server

pytestmark = pytest.mark.elasticsearch

PASSWORD = secrets.token_hex(8)
PRIVILEGES = {
    "tester": ["all"],
    "writer": ["view_index_metadata", "index"],
    "onlooker": ["view_index_metadata"],
    "few_fields": ["all"],
    "few_documents": ["all"],
}
LIMITS = {
    "few_fields": {"field_security": {"grant": ["*"], "except": ["secret"]}},
    "few_documents": {"query": '{"term": {"secret": 1}}'},
}


def hashed(password):
    """As the server's `users` file wants it."""
    salt = secrets.token_bytes(32)
    key = hashlib.pbkdf2_hmac("sha512", password.encode(), salt, 10000, 32)
    return f"{{PBKDF2}}10000${b64encode(salt).decode()}${b64encode(key).decode()}"


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test "
        "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / "certificate.pem"


@pytest.fixture(scope="module")
def url(certificate):
    settings = {
        "xpack.security.enabled": True,
        "xpack.security.http.ssl.enabled": True,
        "xpack.security.http.ssl.key": "key.pem",
        "xpack.security.http.ssl.certificate": "certificate.pem",
        "xpack.security.http.ssl.certificate_authorities": ["certificate.pem"],
        "xpack.security.http.ssl.client_authentication": "optional",
        "xpack.license.self_generated.type": "trial",  # for the PKI realm and field security
        "xpack.security.authc.realms.file.users.order": 0,
        "xpack.security.authc.realms.pki.certificates.order": 1,
    }
    files = {path.name: path.read_text() for path in certificate.parent.iterdir()}
    roles = {
        f"{user}_role": {"indices": [{"names": ["*"], "privileges": privileges}]}
        for user, privileges in PRIVILEGES.items()
    }
    for user, limit in LIMITS.items():
        roles[f"{user}_role"]["indices"][0].update(limit)
    files["role_mapping.yml"] = 'tester_role: ["CN=test"]\n'
    files["roles.yml"] = "".join(f"{name}: {json.dumps(role)}\n" for name, role in roles.items())
    files["users"] = "".join(f"{user}:{hashed(PASSWORD)}\n" for user in PRIVILEGES)
    files["users_roles"] = "".join(f"{user}_role:{user}\n" for user in PRIVILEGES)
    with Server("elasticsearch-8", settings, files) as server:
        yield server.url.replace("http:", "https:")


@pytest.mark.parametrize("client", [[], ["--opensearch"]], ids=["elasticsearch", "opensearch-py"])
@pytest.mark.parametrize("place", ["flags", "environment"])
@pytest.mark.parametrize("method", ["password", "url", "certificate"])
def test_each_way_to_sign_in(
    url, certificate, index, es, jsonl, monkeypatch, method, place, client
):
    settings = {"url": url, "ca_file": certificate} | {
        "password": {"user": "tester", "password": PASSWORD},
        "url": {"url": url.replace("//", f"//tester:{PASSWORD}@")},
        "certificate": {"client_cert": certificate, "client_key": certificate.with_name("key.pem")},
    }[method]
    flags = list(client)
    for name, value in settings.items():
        if place == "flags":
            flags.append(f"--{name.replace('_', '-')}={value}")
        else:
            monkeypatch.setenv(f"KSTEM_ES_{name.upper()}", str(value))
    assert es(*flags, "init", index).returncode == 0
    assert es("ingest", index, jsonl("d.jsonl", [{"text": "학교에서"}]), *flags).returncode == 0
    assert "[학교]에서" in es("search", index, "학교", *flags).stdout


@pytest.mark.parametrize("client", [[], ["--opensearch"]], ids=["elasticsearch", "opensearch-py"])
def test_a_refusal_names_its_cause_and_no_secret(url, certificate, index, spawn, client):
    secret, ca = secrets.token_hex(8), ["--ca-file", certificate]
    for flags, cause in [
        (["--url", url, *ca, "--user", "tester", "--password", secret], "401"),
        (["--url", url.replace("//", f"//tester:{secret}@"), *ca], "401"),
        (["--url", url, *ca, "--api-key", secret], "401"),
        (["--url", url.replace("//", f"//tester:{secret}@")], "CA file"),
    ]:
        process = spawn("ingest", index, *flags, *client)
        output = "".join(process.communicate("", 60))
        assert process.returncode == 1
        assert cause in output and secret not in output
        assert len(output.splitlines()) == 1


@pytest.fixture
def signed_in(url, certificate):
    place = ["--url", url, "--ca-file", certificate]
    return lambda user: [*place, "--user", user, "--password", PASSWORD]


def test_users_with_few_rights(signed_in, index, es, jsonl):
    path = jsonl("d.jsonl", [{"text": "학교"}])
    assert es("init", index, *signed_in("tester")).returncode == 0
    assert es("ingest", index, path, *signed_in("writer")).returncode == 0
    done = es("ingest", index, path, "--rejects", "r.jsonl", *signed_in("onlooker"))
    assert done.returncode == 1 and "403" in done.stderr
    assert [reject["document"] for reject in jsonl("r.jsonl")] == [{"text": "학교"}]


@pytest.mark.parametrize("user", LIMITS)
def test_a_user_who_sees_only_a_part_cannot_reindex(signed_in, index, es, jsonl, user):
    path = jsonl("d.jsonl", [{"text": "학교", "secret": n} for n in range(2)])
    es("init", index, *signed_in("tester"))
    es("ingest", index, path, *signed_in("tester"))
    assert (
        "only some of its fields" in es("reindex", index, "--delete-old", *signed_in(user)).stderr
    )
    assert f"{index}-000002" in es("reindex", index, "--delete-old", *signed_in("tester")).stdout


def test_a_client_certificate_that_cannot_be_used(url, certificate, es):
    key = certificate.with_name("key.pem")
    locking = ["openssl", "pkey", "-in", key, "-aes128", "-passout", "pass:x", "-out", "locked.pem"]
    subprocess.run(locking, check=True)
    for flags, message in [
        (["--client-key", key], "needs --client-cert"),
        (["--client-cert", certificate], "with its own key there too or in --client-key"),
        (["--client-cert", certificate, "--client-key", "none.pem"], "none.pem: No such file"),
        (["--client-cert", certificate, "--client-key", "locked.pem"], "has a passphrase"),
    ]:
        assert message in es("init", "docs", "--url", url, *flags).stderr


def test_a_writer_who_cannot_look_behind_a_rollover_is_warned(
    url, certificate, signed_in, index, es, jsonl
):
    path = jsonl("d.jsonl", [{"text": "학교"}])
    es("init", index, *signed_in("tester"))
    settings = {"url": url, "ca_file": certificate, "user": "tester", "password": PASSWORD}
    with closing(connect(settings)) as client:
        client.indices.rollover(alias=index, mappings=StemmedFields("text").mapping())
    done = es("ingest", index, path, *signed_in("writer"))
    assert done.returncode == 0 and "without the right to read" in done.stderr
