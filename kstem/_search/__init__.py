"""`kstem.Index`, on a Whoosh index."""

from kstem._errors import KstemError


def require_whoosh() -> None:
    """Call this before importing a module that needs Whoosh."""
    try:
        import whoosh.index  # noqa: F401
    except ImportError:
        raise KstemError(
            "an index needs Whoosh; install it with: pip install 'kstem[whoosh]'"
        ) from None
