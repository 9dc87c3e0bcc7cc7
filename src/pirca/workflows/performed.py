"""What `pushover` and `performance` share: their options, their result and their files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import polars as pl

from pirca.assessment.pushover.performance import Appraisal
from pirca.building.remarks import Remarks
from pirca.building.schema import Pushover
from pirca.codes.objectives import LEVELS
from pirca.core.assumptions import Assumption, assumptions_json, gathered
from pirca.core.messages import Joined, Language, Words, _, say
from pirca.core.version import pirca_version
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer, write_all
from pirca.report.pushover import rows, words
from pirca.report.pushover.conclusion import conclusion
from pirca.report.pushover.documents import Reported, document, sheets
from pirca.workflows.options import PathLike, language, overridden
from pirca.workflows.problem_lines import errors_and_warnings, problem_lines
from pirca.workflows.report_files import report_writers


class PushoverResult:
    """What `pushover` or `performance` found. Keys and values are English whatever the language."""

    def __init__(self, reported: Reported, typology: str, files: Sequence[Path] = ()) -> None:
        self._reported, self._appraisal, self._typology = reported, reported.appraisal, typology
        #: The files written.
        self.files = tuple(files)
        #: "pass", "fail" or "not_checked", against the objective.
        self.verdict = (reported.pushed or reported.appraisal).verdict

    @cached_property
    def points(self) -> pl.DataFrame:
        """A row per curve, earthquake and method, as in results.csv."""
        return rows.points_frame(self._appraisal)

    @cached_property
    def curves(self) -> pl.DataFrame:
        """A row per point of each capacity curve."""
        return rows.curves_frame(self._appraisal)

    @cached_property
    def fragility(self) -> pl.DataFrame:
        """As `scenario` reads it. Empty if a curve ended in numerical failure."""
        return rows.fragility_frame(self._appraisal, self._typology)

    @cached_property
    def problems(self) -> pl.DataFrame:
        """A row per warning."""
        return errors_and_warnings(self._reported.problems)

    def describe(self, lang: Language | None = None) -> str:
        """A few lines for a person: the conclusion, the level in each earthquake, and the first warnings."""
        appraisal = self._appraisal
        lines: list[Words] = conclusion(appraisal, self._reported.pushed)
        for hazard in appraisal.earthquakes.hazards:
            levels = (
                Joined(
                    (
                        f"{axis.upper()}: " * bool(axis),
                        words.level_tag(appraisal.governing(hazard, axis)).text,
                    ),
                    "",
                )
                for axis in appraisal.axes
            )
            lines.append(Joined(("  ", words.hazard_name(hazard), ". ", Joined(tuple(levels), "; ")), ""))
        return say(Joined((*lines, *problem_lines(self._reported.problems)), "\n"), language(lang))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        appraisal, pushed, pgas = self._appraisal, self._reported.pushed, self._appraisal.pgas()
        others = pushed.without_infills if pushed else {}
        return {
            "pirca": pirca_version(),
            "verdict": self.verdict,
            "objective": appraisal.earthquakes.objective,
            "levels": _levels(appraisal),
            "pga_g": None if pgas is None else dict(zip(LEVELS[1:], pgas.tolist(), strict=True)),
            "curves": [rows.curve_json(each, pushed) for each in appraisal.performances],
            "fragility": self.fragility.to_dicts(),
            "without_infills": {
                name: {"verdict": each.verdict, "levels": _levels(each)} for name, each in others.items()
            },
            "assumptions": assumptions_json(self._reported.assumptions),
            "problems": self.problems.to_dicts(),
        }


def pushover_options(options: Pushover, **given: Any) -> Pushover:
    is_renamed = given.get("hazards") and not given.get("return_periods")
    return overridden(options.model_copy(update={"return_periods": ()}) if is_renamed else options, **given)


def remark_on(appraisal: Appraisal, remarks: Remarks) -> list[Assumption]:
    """Adds the doubts about its points, and gives all that was assumed."""
    earthquakes, options = appraisal.earthquakes, appraisal.earthquakes.options
    if options.hazards != "bogota" or options.return_periods:
        remarks.note(
            _("Earthquakes"),
            _(
                "The code's elastic spectrum, without its factor for use, times (years / 475) to the power "
                "{k:g}.",
                k=options.hazard_exponent,
            ),
        )
    else:
        remarks.note(
            _("Earthquakes"),
            _(
                "The code's elastic spectrum, without its factor for use, times the Bogotá study's 0.6, 1 "
                "and 1.3."
            ),
        )
    text = _(
        "The worst of {methods}, and of the criteria. Vision 2000's drifts and sectors, ASCE 41's site "
        "factor and parts of N2 were not compared with their texts.",
        methods=[words.METHODS[method] for method in earthquakes.judging],
    )
    remarks.note(_("Level"), text, is_input=False)
    if failed := [words.curve_name(each.curve) for each in appraisal.performances if not each.curve.is_whole]:
        remarks.doubt(
            (),
            _(
                "{curves} ended in numerical failure, which is not collapse. What lies past it is unknown, "
                "so there are no fragility curves.",
                curves=failed,
            ),
        )
    passing = [
        (each, hazard)
        for each in appraisal.performances
        for hazard in earthquakes.hazards
        if appraisal.governing(hazard).verdict == "pass"
    ]
    if any(each.may_be_unstable(hazard) for each, hazard in passing):
        remarks.doubt(
            (), _("Its strength falls so steeply that ASCE 41 asks for a dynamic analysis to confirm it.")
        )
    if any(each.governing(hazard).target.is_ambiguous for each, hazard in passing):
        remarks.doubt((), _("The demand meets a curve at several points. The first was taken."))
    return [replace(each, buildings=1) for each in gathered(remarks.assumptions)]


def written(
    reported: Reported,
    typology: str,
    out: PathLike | None,
    formats: Iterable[str],
    lang: Language,
    more: Mapping[str, Writer] | None = None,
) -> PushoverResult:
    result = PushoverResult(reported, typology)
    if out is not None:
        writers = report_writers(partial(document, reported, lang), partial(sheets, reported, lang), lang)
        frames = {
            "results.csv": result.points,
            "curves.csv": result.curves,
            "fragility.csv": result.fragility,
        }
        writers |= {name: partial(write_csv, frame) for name, frame in frames.items() if frame.height}
        wanted = {
            name: write for name, write in writers.items() if name.rpartition(".")[2] in formats
        } | dict(more or {})
        stale = [Path(out, name) for name, frame in frames.items() if not frame.height]
        result.files = tuple(
            write_all({Path(out, name): write for name, write in wanted.items()}, [reported.file.path], stale)
        )
    return result


def _levels(appraisal: Appraisal) -> dict[str, str]:
    return {
        hazard.name: rows.level_key(appraisal.governing(hazard).level)
        for hazard in appraisal.earthquakes.hazards
    }
