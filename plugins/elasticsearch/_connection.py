"""Builds a client from flags and the environment. No message here repeats a secret."""

from __future__ import annotations

import base64
import importlib
import logging
import os
import re
import ssl
from collections.abc import Mapping
from typing import Any, NoReturn
from urllib.parse import unquote, urlsplit

from kstem._errors import KstemError

DEFAULT_URL = "http://localhost:9200"
TIMEOUT_SECONDS = 60


def connect(flags: Mapping[str, Any]) -> Any:
    """A client that does not retry: the commands know which requests are safe to repeat."""
    url, url_user, url_password = _split_url(_setting(flags, "url") or DEFAULT_URL)
    options: dict[str, Any] = {"max_retries": 0, "headers": {}}
    if authorization := _authorization(flags, url_user, url_password):
        options["headers"]["authorization"] = authorization
    options |= _tls_files(flags, url)
    timeout = flags.get("timeout", TIMEOUT_SECONDS)
    for logger in ("elastic_transport", "elasticsearch", "opensearch"):
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    if _setting(flags, "opensearch") not in ("", "0", "false"):
        module = _import("opensearchpy", "opensearch-py")
        return module.OpenSearch(url, timeout=timeout, pool_maxsize=4, **options)
    module = _import("elasticsearch", "elasticsearch")
    return module.Elasticsearch(url, request_timeout=timeout, **options)


def variable(name: str) -> str:
    return f"KSTEM_ES_{name.upper()}"


def _setting(flags: Mapping[str, Any], name: str) -> str:
    return str(flags.get(name, os.environ.get(variable(name), "")))


def _import(module: str, package: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise KstemError(f"this needs the {package} package: pip install {package}") from None


def _split_url(text: str) -> tuple[str, str, str]:
    """The URL with a port and without credentials, then the user and password that were in it."""
    try:
        parts = urlsplit(text.strip())
        port = parts.port or {"http": 80, "https": 443}[parts.scheme]
        host = parts.hostname or ""
        is_sound = parts.scheme in ("http", "https") and re.fullmatch(r"[\w.:-]+", host)
    except (ValueError, KeyError):
        is_sound = False
    # An @ after the host means that a password with a slash in it was taken for the path.
    if not is_sound or parts.query or parts.fragment or "@" in parts.path:
        raise KstemError(
            "the URL must look like https://host:9200; give a password that has / ? or # in it "
            f"by ${variable('password')}"
        )
    url = f"{parts.scheme}://{f'[{host}]' if ':' in host else host}:{port}{parts.path.rstrip('/')}"
    return url, unquote(parts.username or ""), unquote(parts.password or "")


def _authorization(flags: Mapping[str, Any], url_user: str, url_password: str) -> str | None:
    key = _setting(flags, "api_key").strip()
    user = flags.get("user", url_user or _setting(flags, "user"))
    password = flags.get("password", url_password or _setting(flags, "password"))
    if key and user:
        # A flag overrules the environment.
        if ("api_key" in flags) == ("user" in flags or bool(url_user)):
            raise KstemError("give an API key or a user name, not both")
        key = key if "api_key" in flags else ""
    if key:
        if not re.fullmatch(r"[!-~]+", key):
            raise KstemError("the API key has a blank or a character outside ASCII in it")
        return f"ApiKey {_base64(key) if ':' in key else key}"
    if bool(user) != bool(password):
        missing = "password" if user else "user"
        raise KstemError(f"basic authentication needs --{missing} or ${variable(missing)} too")
    return f"Basic {_base64(f'{user}:{password}')}" if user else None


def _base64(text: str) -> str:
    return base64.b64encode(text.encode("utf-8", "surrogateescape")).decode()


def _tls_files(flags: Mapping[str, Any], url: str) -> dict[str, str]:
    """The client's options for them, checked here since its own errors name no file."""
    ca_file, certificate, key = (
        _setting(flags, name) for name in ("ca_file", "client_cert", "client_key")
    )
    files = {"ca_certs": ca_file, "client_cert": certificate, "client_key": key}
    files = {option: path for option, path in files.items() if path}
    if files and not url.startswith("https:"):
        raise KstemError("a CA file or client certificate needs a URL that begins with https://")
    if key and not certificate:
        raise KstemError(f"a client key needs --client-cert or ${variable('client_cert')} too")
    for path in files.values():
        try:
            open(path, "rb").close()
        except OSError as error:
            raise KstemError(f"{path}: {error.strerror}") from None
    if ca_file:
        try:
            ssl.create_default_context(cafile=ca_file)
        except ssl.SSLError:
            raise KstemError(f"{ca_file}: the CA file holds no certificate in PEM form") from None
    if certificate:
        _check_client_certificate(certificate, key)
    return files


def _check_client_certificate(certificate: str, key: str) -> None:
    def refuse_passphrase() -> NoReturn:
        raise KstemError(f"{key or certificate}: the key has a passphrase; give a copy without one")

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        context.load_cert_chain(certificate, key or None, refuse_passphrase)
    except ssl.SSLError:
        place = f"in {key}" if key else "there too or in --client-key"
        raise KstemError(
            f"{certificate}: expected a certificate in PEM form, with its own key {place}"
        ) from None
