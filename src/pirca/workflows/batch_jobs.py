"""One building of a folder, as a job that needs no shared disk: files go in as bytes, and come back as
bytes.
"""

import hashlib
import os
import tempfile
import threading
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from pirca.core.errors import InputError
from pirca.core.messages import Words, _, say
from pirca.core.version import pirca_version

_ONE_AT_A_TIME = threading.Lock()  # a worker may have threads, and drawing is not safe among them


@dataclass(frozen=True)
class Job:
    command: str
    name: str
    content: bytes
    options: Mapping[str, Any]
    prices: tuple[str, bytes] | None
    writes: bool
    version: str = field(default_factory=pirca_version)

    @property
    def key(self) -> str:
        """Changes with anything that could change its results."""
        about = self.version, self.command, self.name, self.content, sorted(self.options.items()), self.prices
        return hashlib.sha256(repr(about).encode()).hexdigest()


@dataclass(frozen=True)
class Done:
    row: dict[str, Any]
    files: Mapping[str, bytes] = field(default_factory=dict)


def failed(job: Job, why: Words) -> Done:
    return Done({"file": job.name, "status": "error", "message": say(why, job.options["lang"])})


def run(job: Job) -> Done:
    """Whatever goes wrong is this building's result, and stops no other."""
    from joblib import parallel_config

    if job.version != pirca_version():
        return failed(
            job,
            _(
                "The worker has Pirca {theirs}, not {ours}. Install the same.",
                theirs=pirca_version(),
                ours=job.version,
            ),
        )
    with _ONE_AT_A_TIME, parallel_config("sequential"), tempfile.TemporaryDirectory() as folder:
        path, out, options = Path(folder, job.name), Path(folder, "out"), dict(job.options)
        path.write_bytes(job.content)
        if job.prices:
            options["prices"] = Path(tempfile.mkdtemp(dir=folder), job.prices[0])
            options["prices"].write_bytes(job.prices[1])
        try:
            result = getattr(import_module(f"pirca.workflows.{job.command}"), job.command)(
                path, out=out if job.writes else None, **options
            )
            row = {
                "file": job.name,
                "status": "done",
                **_SUMMARIES[job.command](result.to_dict()),
                "warnings": result.problems.height,
            }
        except InputError as error:
            return failed(job, error.render(options["lang"]).replace(folder + os.sep, ""))
        except Exception as error:
            return failed(
                job,
                _(
                    "Pirca failed through a fault of its own ({error}). Please report it.",
                    error=traceback.format_exception_only(error)[0].splitlines()[0],
                ),
            )
        # A result may name its own files, which are about to move.
        inside = (str(out) + os.sep).encode()
        return Done(
            row,
            {
                each.name: each.read_bytes().replace(inside, b"")
                if each.suffix == ".csv"
                else each.read_bytes()
                for each in result.files
            },
        )


def _checked(found: Mapping[str, Any]) -> dict[str, Any]:
    strength = [check for check in found["checks"] if check["kind"] == "strength"]
    worst = max(strength, key=lambda check: check["ratio"] or 0)
    return {
        "verdict": found["verdict"],
        "detailing_verdict": found["detailing_verdict"],
        "failed_checks": sum(check["verdict"] == "fail" for check in strength),
        "worst_check": worst["check"],
        "worst_ratio": worst["ratio"],
    }


def _pushed(found: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "verdict": found["verdict"],
        "life_safety_pga_g": found["pga_g"] and found["pga_g"]["near_collapse"],
    }


def _retrofitted(found: Mapping[str, Any]) -> dict[str, Any]:
    best = next(
        iter(found["options"]),
        {"meets_objective": found["already_meets"], "cost": 0.0 if found["already_meets"] else None},
    )
    return {
        "verdict": "pass" if best["meets_objective"] else "fail",
        "design": best.get("name"),
        "cost": best["cost"],
        "currency": found["currency"],
        "life_safety_pga_g": found["existing"]["life_safety_pga_g"],
        "life_safety_pga_after_g": best.get("life_safety_pga_g"),
    }


_SUMMARIES = {"check": _checked, "pushover": _pushed, "retrofit": _retrofitted}
COMMANDS = tuple(_SUMMARIES)
