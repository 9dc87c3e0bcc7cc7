"""`check`, `pushover` or `retrofit` on a folder of building files."""

import contextlib
import inspect
import json
import re
from collections.abc import Generator, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import polars as pl

from pirca.building.schema import Pushover
from pirca.building.works.schema import Retrofit
from pirca.core.errors import InputError
from pirca.core.messages import Joined, Language, _, say
from pirca.core.progress import Progress
from pirca.core.version import pirca_version
from pirca.core.workers import as_done
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer, write_all
from pirca.files.reading import read_bytes
from pirca.report.batch import batch_lines, batch_report, batch_sheets
from pirca.workflows.batch_jobs import COMMANDS, Done, Job, failed, run
from pirca.workflows.options import FORMATS, PathLike, chosen_prices, language, listed, one_of, overridden
from pirca.workflows.report_files import report_writers

_RECORD, _LARGEST = "done.json", 20 * 1024**2
# A price list or a method may lie beside the buildings.
_OTHER_FORMAT = re.compile(rb"^(?:\xef\xbb\xbf)?[ \t]*format *= *[\"']pirca-", re.MULTILINE)


class BatchResult:
    """What `batch` found."""

    def __init__(self, rows: Sequence[dict[str, Any]], skipped: int) -> None:
        #: A row per building file, as in results.csv. `status` is "done", "error", or "pending" after an
        #: interruption.
        self.results = pl.concat(
            [pl.DataFrame(rows, infer_schema_length=None), pl.DataFrame(schema={"message": pl.String})],
            how="diagonal_relaxed",
        ).select(pl.exclude("message"), "message")
        #: How many were unchanged since an earlier run.
        self.skipped = skipped
        #: The summary's files.
        self.files: tuple[Path, ...] = ()

    @property
    def problems(self) -> pl.DataFrame:
        """A row per file that has no result."""
        return self.results.filter(status="error").select(
            "file", "message", severity=pl.lit("error"), row=None, column=None
        )

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person."""
        return say(Joined(tuple(batch_lines(self.results, self.skipped)), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "pirca": pirca_version(),
            "results": self.results.to_dicts(),
            "skipped": self.skipped,
            "problems": self.problems.to_dicts(),
        }


def batch(
    command: str,
    folder: PathLike,
    *,
    out: PathLike | None = None,
    scheduler: str | None = None,
    lang: Language | None = None,
    progress: bool = False,
    **options: Any,
) -> BatchResult:
    """Run "check", "pushover" or "retrofit", with its `options`, on every building file of a folder.

    It uses every core, or the Dask cluster at the address `scheduler`. Each building's results go to a folder
    of its own under `out` as soon as they are ready, and a rerun skips those that are unchanged.
    """
    lang, folder = language(lang), Path(folder)
    inspect.signature(
        getattr(import_module(f"pirca.workflows.{one_of('command', command, COMMANDS)}"), command)
    ).bind(folder, **options)
    prices = [
        (file.path.name, file.path.read_bytes())
        for file in chosen_prices(options.pop("prices", None), None)[1]
    ]
    options = {
        name: listed(value) if isinstance(value, list | tuple | set) else value
        for name, value in options.items()
    } | {"lang": lang}
    # A mistake in an option is not each file's.
    if command != "check":
        table = Pushover() if command == "pushover" else Retrofit()
        overridden(
            table,
            **{
                name: listed(value) if isinstance(getattr(table, name), tuple) else value
                for name, value in options.items()
                if hasattr(table, name)
            },
        )
    paths = sorted(
        path
        for path in (folder.iterdir() if folder.is_dir() else ())
        if path.suffix.lower() == ".toml" and not path.name.startswith((".", "~$"))
    )
    jobs, rows = {}, dict[str, dict[str, Any]]()
    for path in paths:
        job_of = partial(
            Job, command, path.name, options=options, prices=next(iter(prices), None), writes=out is not None
        )
        try:
            content = read_bytes(path, _LARGEST)
        except InputError as error:
            rows[path.name] = failed(job_of(b""), error.render(lang)).row
            continue
        if not _OTHER_FORMAT.search(content):
            jobs[path.name] = job_of(content)
    if not (jobs or rows):
        raise InputError(_("“{path}” holds no building files (.toml).", path=folder))
    kept = {name: row for name, job in jobs.items() if out is not None and (row := _recorded(job, Path(out)))}
    rows |= {name: {"file": name, "status": "pending"} for name in jobs} | kept
    waiting = [job for name, job in jobs.items() if name not in kept]
    try:
        with contextlib.closing(_finished(waiting, scheduler)) as finished:
            for _step, (job, done) in zip(
                Progress(lang if progress else None).over(waiting, _("Computing")), finished, strict=True
            ):
                rows[job.name] = done.row if out is None else _kept(job, done, Path(out), paths)
    finally:
        result = BatchResult([rows[name] for name in sorted(rows)], len(kept))
        if out is not None:
            writers = report_writers(
                partial(batch_report, result.results, result.skipped, command, folder.resolve().name),
                partial(batch_sheets, result.results),
                lang,
            )
            writers["results.csv"] = partial(write_csv, result.results)
            formats = listed(options.get("formats", FORMATS))
            wanted = {
                Path(out, name): each
                for name, each in writers.items()
                if name.rpartition(".")[2] in (*formats, "csv")
            }
            result.files = tuple(
                write_all(wanted, paths, {Path(out, name) for name in writers} - set(wanted))
            )
    return result


def _finished(jobs: Sequence[Job], scheduler: str | None) -> Generator[tuple[Job, Done], None, None]:
    for position, done in as_done(run, jobs, scheduler) if jobs else ():
        yield (
            jobs[position],
            done or failed(jobs[position], _("Its process kept stopping, perhaps for lack of memory.")),
        )


def _record_of(job: Job, out: Path) -> dict[str, Any]:
    try:
        record = json.loads((out / Path(job.name).stem / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _recorded(job: Job, out: Path) -> dict[str, Any] | None:
    record = _record_of(job, out)
    is_whole = record.get("key") == job.key and all(
        (out / Path(job.name).stem / name).exists() for name in record["files"]
    )
    return record["row"] if is_whole else None


def _kept(job: Job, done: Done, out: Path, inputs: Sequence[Path]) -> dict[str, Any]:
    """Its record is written last, and only if it has a result. Reports of an earlier version of the
    file go.
    """
    folder = out / Path(job.name).stem
    writers: dict[Path, Writer] = {
        folder / name: partial(Path.write_bytes, data=data) for name, data in done.files.items()
    }
    if done.row["status"] == "done":
        record = json.dumps({"key": job.key, "row": done.row, "files": list(done.files)})
        writers[folder / _RECORD] = partial(Path.write_text, data=record, encoding="utf-8")
    earlier = (
        folder / Path(name).name
        for name in (*_record_of(job, out).get("files", ()), _RECORD)
        if not name.endswith(".toml")
    )
    try:
        write_all(writers, inputs, [path for path in earlier if path not in writers])
    except InputError as error:
        return failed(job, error.render(job.options["lang"])).row
    return done.row
