"""The two build steps that pyproject.toml cannot state: the kernel, and the compiled lexicon."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent


class BuildWithLexicon(build_py):
    def run(self) -> None:
        super().run()
        sys.path.insert(0, str(ROOT))
        from kstem._compile import compile_resources
        from kstem._dictionary.resources.bundle import Resources

        folder = (ROOT if self.editable_mode else Path(self.build_lib)) / "kstem" / "_data"
        folder.mkdir(parents=True, exist_ok=True)
        resources = Resources.from_folders(ROOT / "lexicons", ROOT / "ld_tables")
        compile_resources(resources, folder / "korean.kstem")


def extensions() -> list[Extension]:
    flags = (
        []
        if sys.platform == "win32"
        else os.environ.get("KSTEM_CFLAGS", "-O3 -g0 -fvisibility=hidden").split()
    )
    modules = [
        Extension(".".join(path.with_suffix("").parts), [path.as_posix()], extra_compile_args=flags)
        for path in sorted(Path("kstem").rglob("*.pyx"))
    ]
    sources = Path("kstem/_engine/kernel")
    kernel = Extension(
        "kstem._engine._kernel",
        sorted(path.as_posix() for path in sources.glob("*.c")),
        depends=sorted(path.as_posix() for path in sources.glob("*.h")),
        extra_compile_args=flags,
        py_limited_api=True,
    )
    built = [kernel, *cythonize(modules, build_dir="build/cython", quiet=True)]
    for module in built:
        module.optional = True  # without a C compiler, kstem runs on the lattice
    return built


setup(
    packages=[
        *find_packages(include=["kstem", "kstem.*"]),
        "kstem.plugins",
        *(f"kstem.plugins.{name}" for name in find_packages("plugins")),
    ],
    package_dir={"kstem": "kstem", "kstem.plugins": "plugins"},
    exclude_package_data={"": ["*.c", "*.h"]},
    package_data={"": ["py.typed", "*.pyi", "*.html", "*.css", "*.js"]},
    include_package_data=False,
    ext_modules=extensions(),
    cmdclass={"build_py": BuildWithLexicon},
)
