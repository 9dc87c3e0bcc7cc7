"""What `check` and `walls` share: their result and their files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import polars as pl

from pirca.building.remarks import Remarks
from pirca.core.assumptions import Assumption, assumptions_json, gathered
from pirca.core.checks import Check, verdict_of
from pirca.core.messages import Joined, Language, _, say
from pirca.core.version import pirca_version
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer, write_all
from pirca.report.checks.documents import Checked, document, sheets
from pirca.report.checks.findings import brief
from pirca.report.checks.tables import checks_frame, turnings_frame
from pirca.workflows.options import PathLike, language
from pirca.workflows.problem_lines import errors_and_warnings, notes, problem_lines
from pirca.workflows.report_files import report_writers


class CheckResult:
    """What `check` or `walls` found. Keys and values are English whatever the language."""

    def __init__(self, checked: Checked, files: Sequence[Path]) -> None:
        self._checked = checked
        #: The files written.
        self.files = tuple(files)
        #: "pass", "fail" or "not_checked": in strength and stiffness, and in detailing.
        self.verdict = verdict_of(checked.checks, "strength")
        self.detailing_verdict = verdict_of(checked.checks, "detailing")

    @cached_property
    def checks(self) -> pl.DataFrame:
        """A row per check, as in results.csv."""
        return checks_frame(self._checked.checks, self._checked.units)

    @cached_property
    def turning_points(self) -> pl.DataFrame:
        """A row per check and untested strength that could turn its verdict."""
        return turnings_frame(self._checked.checks, self._checked.units)

    @cached_property
    def problems(self) -> pl.DataFrame:
        """A row per error or warning, with its file, sheet, row, column, value and message."""
        return errors_and_warnings(self._checked.problems)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person: the verdict, what fails, and the first problems."""
        lines = [*brief(self._checked.checks), *problem_lines(self._checked.problems)]
        return say(Joined(tuple(lines), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "pirca": pirca_version(),
            "verdict": self.verdict,
            "detailing_verdict": self.detailing_verdict,
            **self._analysis(),
            "checks": self.checks.to_dicts(),
            "turning_points": self.turning_points.to_dicts(),
            "assumptions": assumptions_json(self._checked.assumptions),
            "problems": self.problems.to_dicts(),
            "notes": notes(self._checked.problems),
        }

    def _analysis(self) -> dict[str, Any]:
        if not (assessment := self._checked.assessment):
            return {}
        seismic, code = assessment.house.seismic, assessment.house.building.code
        response, shears = seismic.responses[0], dict(zip("xy", seismic.base_shears, strict=True))
        modes = zip(
            response.modes.periods.tolist(),
            *(response.mass_shares(axis).tolist() for axis in (0, 1)),
            strict=True,
        )
        return {
            "code": code,
            "weight_kn": seismic.weight / 1e3,
            "modes": [dict(zip(("period_s", "mass_x", "mass_y"), mode, strict=True)) for mode in modes],
            # NSR-10's Vs is elastic: it divides the members' forces by R instead.
            "static_shear_kn": {
                axis: each.static * (each.r if code == "nsr-10" else 1) / 1e3 for axis, each in shears.items()
            },
            "r": {axis: each.r for axis, each in shears.items()},
            "irregularities": {each.name: each.factor for each in seismic.irregularities if each.factor < 1},
            **{f"{name}_index": value for name, value in assessment.indices.items()},
        }


def assumptions_of(remarks: Remarks, checks: Iterable[Check]) -> list[Assumption]:
    titles = {
        check.limit.name: check.limit.title
        for check in checks
        if not check.limit.confirmed and check.verdict != "not_checked"
    }
    text = _(
        "Not compared with the text of the standard: {names}.", names=Joined(tuple(titles.values()), "; ")
    )
    found = gathered([*remarks.assumptions, Assumption(_("Rules to confirm"), text, bool(titles))])
    return [replace(each, buildings=1) for each in found]


def written(
    checked: Checked,
    out: PathLike | None,
    formats: Sequence[str],
    lang: Language,
    more: Mapping[str, Writer] | None = None,
) -> CheckResult:
    if out is None:
        return CheckResult(checked, ())
    writers = report_writers(partial(document, checked, lang), partial(sheets, checked, lang), lang)
    writers["results.csv"] = lambda path: write_csv(checks_frame(checked.checks, checked.units), path)
    writers["turning_points.csv"] = lambda path: write_csv(
        turnings_frame(checked.checks, checked.units), path
    )
    wanted = {name: write for name, write in writers.items() if name.rpartition(".")[2] in formats} | dict(
        more or {}
    )
    return CheckResult(
        checked, write_all({Path(out, name): write for name, write in wanted.items()}, [checked.file.path])
    )
