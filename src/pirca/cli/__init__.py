"""The command line: parse, call one workflow, show."""

import io
import json
import logging
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from pirca.cli.arguments import CODES, build_parser
from pirca.cli.parser import asked_language
from pirca.core.errors import InputError
from pirca.core.messages import Language, Words, _, say

if TYPE_CHECKING:
    import polars as pl

DONE, FAILED, UNUSABLE, SOME_REJECTED, INTERRUPTED = 0, 1, 2, 3, 130


class _Result(Protocol):
    files: tuple[Path, ...]

    @property
    def problems(self) -> "pl.DataFrame": ...
    def describe(self, lang: Language) -> str: ...
    def to_dict(self) -> dict[str, Any]: ...


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console cannot show every letter
    lang = asked_language(arguments)
    try:
        return _run(arguments, lang)
    except InputError as error:
        _tell(_("Error: {message}", message=error.render(lang)), lang, aside=True)
        if "--json" in arguments:
            whole = [{"severity": "error", "row": None, "column": None, "message": str(error)}]
            _print_json(
                {
                    "results": [],
                    "problems": error.problems.to_dicts() if hasattr(error, "problems") else whole,
                }
            )
        return UNUSABLE
    except KeyboardInterrupt:
        _tell(
            _(
                "Interrupted. In a folder of buildings, those that were finished are kept, and a rerun goes "
                "on from there."
            ),
            lang,
            aside=True,
        )
        return INTERRUPTED
    except BrokenPipeError:
        return FAILED
    except Exception as error:
        if os.environ.get("PIRCA_DEBUG"):
            raise
        fault = _(
            "Pirca failed through a fault of its own ({error}). Your files are unchanged. "
            "Please report it; setting PIRCA_DEBUG=1 shows the details.",
            error=traceback.format_exception_only(error)[0].splitlines()[0],
        )
        _tell(fault, lang, aside=True)
        return FAILED


def _run(arguments: Sequence[str], lang: Language) -> int:
    parser = build_parser(lang)
    given = parser.parse_args(arguments)
    if given.version:
        from pirca.core.version import pirca_version

        print("pirca", pirca_version())
    elif given.command is None:
        parser.print_help()
    else:
        commands = {
            "app": _app,
            "demo": _demo,
            "screen": _screen,
            "scenario": _scenario,
            "check": _building,
            "walls": _walls,
            "pushover": _building,
            "performance": _performance,
            "retrofit": _building,
            "plan": _plan,
            "spectrum": _spectrum,
            "template": _template,
            "sample": _sample,
        }
        return commands[given.command](given, lang)
    return DONE


def _app(given: Namespace, lang: Language) -> int:
    from pirca.app.server import serve

    serve(
        given.folder,
        given.port,
        lang,
        is_lang_chosen=given.lang is not None,
        opens_browser=not given.no_browser,
    )
    return DONE


def _demo(given: Namespace, lang: Language) -> int:
    from pirca.workflows.demo import demo

    _tell(_("Running the examples…"), lang)
    _tell(_("Open this file: {path}", path=demo(given.out, lang=lang).resolve()), lang)
    return DONE


def _screen(given: Namespace, lang: Language) -> int:
    from pirca.workflows.screen import screen

    result = screen(
        given.survey,
        given.method,
        **_survey_options(given),
        lang=lang,
        units=given.units,
        add_storey=given.add_storey,
        house_pages=given.house_pages or given.house or False,
    )
    return _show(result, given, lang)


def _scenario(given: Namespace, lang: Language) -> int:
    from pirca.workflows.scenario import scenario

    options = _passed(given, "model") | _survey_options(given)
    return _show(scenario(**options, models=given.model, lang=lang, progress=True), given, lang)


def _building(given: Namespace, lang: Language) -> int:
    import pirca

    suffix = "" if given.command == "check" else f"-{given.command}"
    options = (
        _passed(given, "building", "scheduler") | _outputs(given, given.building, suffix) | {"lang": lang}
    )
    if Path(given.building).is_dir():
        # Dask logs a lost scheduler as pages of tracebacks, which would bury the message about it.
        logging.getLogger("distributed.client").disabled = not os.environ.get("PIRCA_DEBUG")
        return _show(
            pirca.batch(given.command, given.building, scheduler=given.scheduler, progress=True, **options),
            given,
            lang,
        )
    if given.scheduler:
        raise InputError(_("--scheduler is for a folder of building files."))
    return _show(
        getattr(pirca, given.command)(given.building, **options | ({"progress": True} if suffix else {})),
        given,
        lang,
    )


def _plan(given: Namespace, lang: Language) -> int:
    from pirca.workflows.plan import plan

    return _show(
        plan(**_passed(given) | _outputs(given, given.survey, "-plan"), lang=lang, progress=True), given, lang
    )


def _performance(given: Namespace, lang: Language) -> int:
    from pirca.workflows.performance import performance

    return _show(performance(**_passed(given) | _outputs(given, given.curve), lang=lang), given, lang)


def _walls(given: Namespace, lang: Language) -> int:
    from pirca.workflows.walls import walls

    cases = {
        name.strip(): meaning for name, _sign, meaning in (each.rpartition("=") for each in given.case or ())
    }
    return _show(
        walls(**_passed(given, "case") | _outputs(given, given.table), cases=cases, lang=lang), given, lang
    )


def _spectrum(given: Namespace, lang: Language) -> int:
    from pirca.workflows.spectrum import spectrum

    options = _passed(given, "code", "out")
    result = spectrum(given.code or CODES[0], **options, out=_folder(given, "spectrum"), lang=lang)
    for warning in result.warnings:
        _tell(warning, lang, aside=True)
    if given.json:
        _print_json({"parameters": result.parameters, "values": result.values.to_dicts()})
    else:
        _tell(", ".join(f"{name} = {value:.4g}" for name, value in result.parameters.items()), lang)
        _tell_files(result.files, lang)
    return DONE


def _passed(given: Namespace, *but: str) -> dict[str, Any]:
    """The flags that the workflow takes under the same names."""
    own = ("command", "version", "lang", "json", "format", *but)
    return {name: value for name, value in vars(given).items() if name not in own and value is not None}


def _outputs(given: Namespace, source: str, suffix: str = "") -> dict[str, Any]:
    for flag in (
        flag for name, flag in (("export", "--export"), ("houses", "--house")) if vars(given).get(name)
    ):
        if given.json and not given.out:
            raise InputError(_("{flag} goes with {other}. Add it.", flag=f"--json {flag}", other="--out"))
    return {"out": _folder(given, source, suffix)} | ({"formats": given.format} if given.format else {})


def _survey_options(given: Namespace) -> dict[str, Any]:
    options = {
        name: getattr(given, name)
        for name in ("title", "by", "population", "lots", "lot_id", "crs", "personal_data")
    }
    return options | _outputs(given, given.survey)


def _show(
    result: _Result,
    given: Namespace,
    lang: Language,
) -> int:
    if given.json:
        _print_json(result.to_dict())
    if not given.json or result.problems.height:
        _tell(result.describe(lang), lang, aside=given.json)
    if result.files and not given.json:
        _tell_files(result.files, lang)
    return SOME_REJECTED if (result.problems["severity"] == "error").any() else DONE


def _tell_files(files: Sequence[Path], lang: Language) -> None:
    folder = os.path.commonpath([path.resolve().parent for path in files])
    _tell(
        _("Written: {files}", files=[path.resolve().relative_to(folder).as_posix() for path in files]), lang
    )
    _tell(_("Open this file: {path}", path=files[0].resolve()), lang)


def _template(given: Namespace, lang: Language) -> int:
    from pirca.files.building_marks import opening_comments
    from pirca.workflows.template import paper_form_of, template

    path = template(
        given.kind,
        given.out,
        methods=given.method,
        lang=lang,
        shape=given.shape,
        houses=given.houses,
        storeys=given.storeys,
        country=given.country,
        survey=given.survey,
        house=given.house,
        plan=given.plan,
        layers={name: kind for name, _sign, kind in (each.rpartition("=") for each in given.layer)},
        unit=given.unit,
    )
    if given.plan or given.survey:  # its first lines say what was read, and what to doubt
        for line in opening_comments(path.read_text(encoding="utf-8")):
            print(line)
    if given.kind == "field-form":
        _tell(_("Upload this file to KoboToolbox or ODK Central: {path}", path=path.resolve()), lang)
        _tell(_("The form for paper: {path}", path=paper_form_of(path).resolve()), lang)
    else:
        _tell(_("Open this file: {path}", path=path.resolve()), lang)
    return DONE


def _sample(given: Namespace, lang: Language) -> int:
    from pirca.workflows.sample import sample

    result = sample(
        given.lots,
        population=given.population,
        size=given.size,
        margin_pct=given.margin,
        confidence_pct=given.confidence,
        share_pct=given.share,
        seed=given.seed,
        formula=given.formula,
        out=given.lots and _folder(given, given.lots),
    )
    if given.json:
        _print_json({key: value for key, value in asdict(result).items() if key != "files"})
        return DONE
    message = _(
        "A random sample of {size} out of {population} gives a margin of ±{margin_pct:.2f} % "
        "at {confidence_pct:g} % confidence.",
        **asdict(result),
    )
    _tell(message, lang)
    for path in result.files:
        _tell(
            _("The lots drawn with seed {seed} are in: {path}", seed=result.seed, path=path.resolve()), lang
        )
    return DONE


def _folder(given: Namespace, source: str, suffix: str = "") -> str | None:
    return given.out or (None if given.json else f"pirca-{Path(source).resolve().stem}{suffix}")


def _tell(words: Words, lang: Language, *, aside: bool = False) -> None:
    print(say(words, lang), file=sys.stderr if aside else sys.stdout, flush=True)


def _print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))
