"""The build steps that pyproject.toml cannot state: the kernels, then the compiled lexicon."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Command, Extension, find_packages, setup
from setuptools.command.build import build

ROOT = Path(__file__).resolve().parent
LIBKSTEM = (Path("libkstem", "src"), Path("libkstem", "include"))
COMPILE = """
import sys
from pathlib import Path

sys.path.insert(0, sys.argv[1])
from kstem._compile import compile_resources
from kstem._dictionary.resources.bundle import Resources

compile_resources(Resources.from_folders(Path("lexicons"), Path("ld_tables")), Path(sys.argv[2]))
"""


class BuildLexicon(Command):
    """Runs the package that has just been built, with its kernel if that could be compiled."""

    editable_mode = False

    def initialize_options(self) -> None:
        self.build_lib = ""

    def finalize_options(self) -> None:
        self.build_lib = self.get_finalized_command("build").build_lib

    def run(self) -> None:
        built = ROOT if self.editable_mode else Path(self.build_lib).resolve()
        target = built / "kstem" / "_data" / "korean.kstem"
        target.parent.mkdir(parents=True, exist_ok=True)
        # In a process of its own, as Windows cannot delete an extension that is loaded.
        subprocess.run([sys.executable, "-B", "-c", COMPILE, built, target], cwd=ROOT, check=True)


class Build(build):
    sub_commands = [*build.sub_commands, ("build_lexicon", None)]


def extension(name: str, own: str, *shared: Path) -> Extension:
    folders = [Path(own), *shared]
    if sysconfig.get_platform().startswith("win"):
        flags = "/std:c11 /utf-8"
    else:
        flags = "-O3 -g0 -fvisibility=hidden"
    return Extension(
        name,
        sorted(path.as_posix() for folder in folders for path in folder.glob("*.c")),
        depends=sorted(path.as_posix() for folder in folders for path in folder.glob("*.h")),
        include_dirs=[folder.as_posix() for folder in shared],
        extra_compile_args=os.environ.get("KSTEM_CFLAGS", flags).split(),
        py_limited_api=True,
        optional=True,  # without a C compiler, kstem runs on the lattice
    )


has_limited_api = not sysconfig.get_config_var("Py_GIL_DISABLED")
setup(
    packages=[
        *find_packages(include=["kstem", "kstem.*"]),
        "kstem.plugins",
        *(f"kstem.plugins.{name}" for name in find_packages("plugins")),
    ],
    package_dir={"kstem": "kstem", "kstem.plugins": "plugins"},
    package_data={"": ["py.typed", "*.pyi", "*.html", "*.css", "*.js", "*.txt"]},
    include_package_data=False,
    ext_modules=[
        extension("kstem._engine._kernel", "kstem/_engine/kernel", *LIBKSTEM),
        extension("kstem._morphology.tagger._kernel", "kstem/_morphology/tagger/kernel"),
        # SQLite loads this one, not Python. It needs SQLite's headers, and holds no dictionary.
        extension("kstem.plugins.sqlite._extension", "plugins/sqlite/src", *LIBKSTEM),
    ],
    cmdclass={"build": Build, "build_lexicon": BuildLexicon},
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if has_limited_api else {},
)
