"""Pack the jars that Maven built into dist/: a zip for each server, and the jars for Lucene."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path
from string import Template

import kstem
from kstem._dictionary.opened import open_dictionary
from kstem._io.atomic import atomic_write

ROOT = Path(__file__).resolve().parents[1]
DIST = ROOT / "dist"
MODULES = ROOT / "plugins" / "lucene"
# Elasticsearch takes a plugin for an earlier version of its major one. OpenSearch takes a range:
# ^ for the rest of a major version, ~ for a minor one. But 3.0 to 3.3 reject every ^3.
SERVER_VERSIONS = {
    "elasticsearch-8": "8.7.0",
    "elasticsearch-9": "9.0.0",
    "opensearch-2": "^2.19.0",
    **{f"opensearch-3.{minor}": f"~3.{minor}.0" for minor in range(4)},
    "opensearch-3": "^3.4.0",
}
_PIN_LENGTH = 12


def zip_for(server: str) -> Path:
    return DIST / f"kstem-{server}.zip"


def pin_of(compiled: Path) -> str:
    sections = open_dictionary(str(compiled)).file.sections
    return sections.get("pin", sections["digest"]).hex()[:_PIN_LENGTH]


def write_zip(path: Path, files: Mapping[str, bytes]) -> None:
    """The same files give the same bytes."""
    with atomic_write(path, "wb") as file, zipfile.ZipFile(file, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            method = zipfile.ZIP_STORED if name.endswith(".jar") else zipfile.ZIP_DEFLATED
            archive.writestr(entry, content, method)


def _jar(module: str) -> dict[str, bytes]:
    name = "kstem.jar" if module == "analyzer" else f"kstem-{module}.jar"
    return {name: (MODULES / module / "target" / name).read_bytes()}


def _data_in(jar: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(jar)) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".kstem"))
        return archive.read(name)


def main() -> None:
    DIST.mkdir(exist_ok=True)
    for_lucene = _jar("analyzer") | _jar("completion")
    for name, content in for_lucene.items():
        with atomic_write(DIST / name, "wb") as file:
            file.write(content)
    pin = pin_of(ROOT / "kstem" / "_data" / "korean.kstem")
    common = for_lucene | _jar("server")
    common |= {name: (ROOT / name).read_bytes() for name in ("LICENSE", "NOTICE")}
    # The installers copy config/ to the node's config/kstem and leave it there when the plugin is
    # removed, so an index that has this pin still finds its data after an upgrade.
    common[f"config/korean-{pin}.kstem"] = _data_in(for_lucene["kstem.jar"])
    for server, versions in SERVER_VERSIONS.items():
        product = server.partition("-")[0]
        values = {"pin": pin, "version": kstem.__version__, "servers": versions}
        descriptors = {
            path.name: Template(path.read_text("utf-8")).safe_substitute(values).encode()
            for path in sorted((MODULES / product / "src" / "zip").iterdir())
        }
        write_zip(zip_for(server), descriptors | _jar(product) | common)
        print(zip_for(server).relative_to(ROOT))


if __name__ == "__main__":
    main()
