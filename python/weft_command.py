"""The program `weft`. It stands outside the package, so that it starts without loading JPype."""

import locale
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).with_name("weft")
OLDEST_JAVA = 17


def find_java() -> Path:
    """Returns the program `java` of JAVA_HOME, or else that on the path."""
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    advice = (
        f"Weft needs Java {OLDEST_JAVA} or later. Install it, as with `apt install default-jre` or"
        " `conda install openjdk`, and put it on the path or name its folder in JAVA_HOME."
    )
    if found is None:
        raise ImportError(f"there is no Java in {f'JAVA_HOME, which is {home}' if home else 'the path'}. {advice}")
    java = Path(found).resolve()
    release = java.parent.parent / "release"
    version = re.search(r'JAVA_VERSION="(\d+)', release.read_text() if release.is_file() else "")
    if version and int(version[1]) < OLDEST_JAVA:
        raise ImportError(f"{java} is too old. {advice}")
    return java


def own_options() -> list[str]:
    """Returns the options that the user gives Java."""
    return os.environ.get("WEFT_JAVA_OPTS", "").split()


def main() -> None:
    """Runs the jar as the project's own launcher does."""
    try:
        java = str(find_java())
    except ImportError as missing:
        sys.exit(f"weft: {missing}")
    given = " ".join(os.environ.get(name, "") for name in ["WEFT_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"])
    collector = [] if re.search(r"\+Use\w*GC", given) else ["-XX:+UseSerialGC"]
    terminal = f"-Dweft.terminal={str(os.isatty(2)).lower()}"
    options = [f"@{PACKAGE / 'jvm.options'}", *collector, terminal, *own_options()]
    command = [java, *options, "-jar", str(PACKAGE / "weft.jar"), *sys.argv[1:]]
    if os.name != "posix":
        sys.exit(subprocess.call(command))
    # Java decodes arguments and file names by the locale, and under LANG=C loses all but ASCII.
    if locale.nl_langinfo(locale.CODESET) in ("ANSI_X3.4-1968", "US-ASCII"):
        os.environ["LC_ALL"] = "C.UTF-8"
    os.execv(java, command)
