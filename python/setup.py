"""Builds the jar with Maven, and puts it into the wheel or the source archive."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

PROJECT = Path(__file__).resolve().parent.parent


def add_jar(package: Path) -> None:
    """A source archive has no Maven project beside it, and holds the jar already."""
    if not (PROJECT / "cli" / "pom.xml").exists():
        return
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit(
            "Building Weft needs Maven and a JDK, 17 or later. On Debian: apt install maven default-jdk"
        )
    skipped = ["-Dmaven.test.skip=true", "-Dmaven.javadoc.skip=true"]
    subprocess.run([maven, "-B", "-q", *skipped, "package"], cwd=PROJECT, check=True)
    package.mkdir(parents=True, exist_ok=True)
    shutil.copy(PROJECT / "cli" / "target" / "weft.jar", package)
    shutil.copy(PROJECT / "cli" / "jvm.options", package)


class BuildWithJar(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        add_jar(Path(self.build_lib, "weft"))


class SourceWithJar(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        add_jar(Path(base_dir, "weft"))


setup(cmdclass={"build_py": BuildWithJar, "sdist": SourceWithJar})
