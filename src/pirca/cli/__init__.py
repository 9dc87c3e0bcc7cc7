"""The command line: parse, call one workflow, show."""

import io
import json
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pirca.cli.arguments import build_parser
from pirca.cli.parser import asked_language
from pirca.core.errors import InputError
from pirca.core.messages import Language, Words, _, say

if TYPE_CHECKING:
    from pirca import ScenarioResult, ScreenResult

DONE, FAILED, UNUSABLE, SOME_REJECTED, INTERRUPTED = 0, 1, 2, 3, 130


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
            "demo": _demo,
            "screen": _screen,
            "scenario": _scenario,
            "template": _template,
            "sample": _sample,
        }
        return commands[given.command](given, lang)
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

    own = ("command", "version", "lang", "json", "format", "model")
    options = {name: value for name, value in vars(given).items() if name not in own and value is not None}
    result = scenario(**options | _survey_options(given), models=given.model, lang=lang, progress=True)
    return _show(result, given, lang)


def _survey_options(given: Namespace) -> dict[str, Any]:
    options = {name: getattr(given, name) for name in ("title", "by", "population", "lots", "lot_id", "crs")}
    return (
        options | {"out": _folder(given, given.survey)} | ({"formats": given.format} if given.format else {})
    )


def _show(result: "ScreenResult | ScenarioResult", given: Namespace, lang: Language) -> int:
    if given.json:
        _print_json(result.to_dict())
    if not given.json or result.problems.height:
        _tell(result.describe(lang), lang, aside=given.json)
    if result.files and not given.json:
        _tell(_("Written: {files}", files=[path.name for path in result.files]), lang)
        _tell(_("Open this file: {path}", path=result.files[0].resolve()), lang)
    return SOME_REJECTED if (result.problems["severity"] == "error").any() else DONE


def _template(given: Namespace, lang: Language) -> int:
    from pirca.workflows.template import template

    path = template(given.kind, given.out, methods=given.method, lang=lang)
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


def _folder(given: Namespace, source: str) -> str | None:
    return given.out or (None if given.json else f"pirca-{Path(source).resolve().stem}")


def _tell(words: Words, lang: Language, *, aside: bool = False) -> None:
    print(say(words, lang), file=sys.stderr if aside else sys.stdout, flush=True)


def _print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))
