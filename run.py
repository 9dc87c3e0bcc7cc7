"""Install Pirca into .venv, if it is not there yet, and run it.

python run.py demo     any pirca command
python run.py test     the test suite; further arguments go to pytest, and `-m slow` runs the long tests
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text(encoding="ascii") == project:
        return
    print("Instalando Pirca / Installing Pirca ...", file=sys.stderr, flush=True)
    if not any(ENVIRONMENT.glob("installed*")):
        venv.create(ENVIRONMENT, with_pip=True)
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".{extras}"]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("La instalación falló; revise la conexión. / The installation failed; check the connection.")
    stamp.write_text(project, encoding="ascii")


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Pirca necesita Python 3.11 o posterior. / Pirca needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install("[dev]")
        options = ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal", "-m", "not slow"]
        # The workers already fill the cores.
        variables = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        command = [str(PYTHON), "-m", "pytest", *options, *arguments[1:]]
        return subprocess.call(command, cwd=ROOT, env=variables)
    install("")
    return subprocess.call([str(PYTHON), "-m", "pirca", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
