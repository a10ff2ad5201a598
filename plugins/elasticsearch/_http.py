"""One way to call the server through an `elasticsearch` client or an `opensearch-py` one.

Neither package is imported: their errors are known by the names of their classes.
"""

from __future__ import annotations

import copy
import inspect
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from kstem.plugins.elasticsearch._json import from_json

from kstem._errors import KstemError

_BUSY = (408, 429, 502, 503, 504)
_HINTS = {
    401: "check the API key, or the user name and password",
    406: "if the server is OpenSearch, use its client (--opensearch)",
}


class ServerError(KstemError):
    """A request that failed. `status` is None if no answer came."""

    def __init__(self, message: str, status: int | None = None, is_passing: bool = False) -> None:
        super().__init__(message)
        self.status = status
        self.is_passing = is_passing or status in _BUSY


def request(
    client: Any, method: str, *path: str, body: Any = None, **params: str
) -> dict[str, Any]:
    """The answer to a request. A body of bytes is sent as newline-delimited JSON."""
    if any(part in ("", ".", "..") for part in path):
        raise KstemError("an index's name cannot be empty, '.' or '..'")
    if inspect.iscoroutinefunction(client.transport.perform_request):
        raise TypeError("this needs a synchronous client; see StemmedFields.check_mapping")
    target = "".join(f"/{quote(part, safe=',*', errors='replace')}" for part in path)
    headers = {"accept": "application/json"}
    if body is not None:
        headers["content-type"] = f"application/{'x-ndjson' if isinstance(body, bytes) else 'json'}"
    # The elasticsearch client keeps its credentials above its transport.
    sender = client if hasattr(client, "perform_request") else client.transport
    try:
        answer = sender.perform_request(method, target, params=params, headers=headers, body=body)
    except Exception as error:
        if failure := _translate(error):
            raise failure from error
        raise
    answer = getattr(answer, "body", answer)
    if not isinstance(answer, dict):
        raise ServerError("the answer is not Elasticsearch's; check the URL")
    return answer


def is_opensearch(client: Any) -> bool:
    return type(client).__module__.startswith("opensearchpy")


def with_exact_numbers(client: Any) -> Any:
    """A twin of the client, on the same connections, whose answers keep their numbers' digits."""
    twin, transport = copy.copy(client), copy.copy(client.transport)
    for name in ("serializers", "deserializer"):  # elasticsearch's name, and opensearch-py's
        if hasattr(transport, name):
            setattr(transport, name, _ExactSerializer(getattr(transport, name)))
    for name, value in vars(client).items():
        if value is client.transport:
            setattr(twin, name, transport)
    return twin


class _ExactSerializer:
    def __init__(self, usual: Any) -> None:
        self._usual = usual

    def __getattr__(self, name: str) -> Any:
        return getattr(self._usual, name)

    def loads(self, data: str | bytes, mimetype: str | None = None) -> Any:
        try:
            return from_json(data)
        except ValueError:
            return self._usual.loads(data, mimetype)


def mappings_of(client: Any, index: str) -> dict[str, dict[str, Any]]:
    """The mapping of each index that a name stands for."""
    answer = request(client, "GET", index, "_mapping")
    if not answer:
        raise KstemError(f"no index matches {index!r}")
    return {name: entry.get("mappings", {}) for name, entry in answer.items()}


def describe(error: Any) -> str:
    """One line for the `error` of an answer, or of an item in it."""
    if not isinstance(error, Mapping):
        return " ".join(str(error).split())[:300]
    text = ": ".join(str(error[key]) for key in ("type", "reason") if error.get(key))
    cause = error.get("caused_by") or next(iter(error.get("root_cause", ())), None)
    detail = describe(cause) if cause else ""
    return text if detail in text else f"{text} ({detail})"


def _translate(error: Exception) -> ServerError | None:
    kinds = {kind.__name__ for kind in type(error).__mro__}
    if "UnsupportedProductError" in kinds:
        return ServerError(f"the server is not Elasticsearch; {_HINTS[406]}")
    if "SerializationError" in kinds:  # its message would hold the whole answer
        return ServerError("the answer is not plain JSON; a document in it may have comments")
    if not kinds & {"ApiError", "TransportError", "OpenSearchException"}:
        return None
    status = getattr(error, "status_code", None)
    if isinstance(status, int):
        answer = getattr(error, "body", None) or getattr(error, "info", None)
        detail = describe(answer.get("error", answer) if isinstance(answer, dict) else answer or "")
        hint = _HINTS.get(status)
        if "media_type_header_exception" in detail:
            hint = "install the elasticsearch package of the server's major version"
        if "maxClauseCount" in detail:
            hint = "the query requires more different words than the server allows"
        message = f"the server answered {status}: {detail}".removesuffix(": ")
        return ServerError(f"{message}; {hint}" if hint else message, status)
    if kinds & {"TlsError", "SSLError"}:
        # A connection cut during the handshake is a TLS error too, and passes.
        is_cut = "EOF" in repr(error.args)
        cause = (
            "TLS failed; check https:// against http://, the CA file, and any client certificate"
        )
        return ServerError(f"{cause} ({_innermost(error)})", is_passing=is_cut)
    return ServerError(f"no answer from the server ({_innermost(error)})", is_passing=True)


def _innermost(error: BaseException) -> str:
    """The clients wrap a fault several times, and only the first says what happened."""
    for _ in range(8):
        inner = [*getattr(error, "errors", ()), *error.args, error.__cause__, error.__context__]
        cause = next((item for item in inner if isinstance(item, BaseException)), None)
        if cause is None:
            break
        error = cause
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
