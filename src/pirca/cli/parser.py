"""argparse, speaking the user's language."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from pirca.core.errors import InputError
from pirca.core.messages import LANGUAGES, Language, Message, Words, _, say, system_language
from pirca.core.quantities import read_amount


class Parser(argparse.ArgumentParser):
    def __init__(self, *, lang: Language, about: Words, **options: Any) -> None:
        super().__init__(description=say(about, lang), add_help=False, allow_abbrev=False, **options)
        self.lang: Language = lang
        self._arguments = self.add_argument_group(say(_("arguments"), lang))
        self._options = self.add_argument_group(say(_("options"), lang))
        self.option("--help", _("show this help"), "-h", action="help")
        self.option("--lang", _("language; by default, the system's"), choices=LANGUAGES)

    def argument(self, name: str, shown: Words, about: Words, **options: Any) -> None:
        self._arguments.add_argument(name, metavar=say(shown, self.lang), help=self._help(about), **options)

    def option(
        self, flag: str, about: Words, *short: str, shown: Words | None = None, **options: Any
    ) -> None:
        options |= {"metavar": say(shown, self.lang)} if shown else {}
        self._options.add_argument(*short, flag, help=self._help(about), **options)

    def section(self, title: Words) -> None:
        """Heads the options that follow."""
        self._options = self.add_argument_group(say(title, self.lang))

    def format_help(self) -> str:
        return super().format_help().replace("usage:", say(_("usage:"), self.lang), 1)

    def error(self, message: str) -> NoReturn:
        raise InputError(_("{fault} See “{command} --help”.", fault=_fault(message), command=self.prog))

    def _help(self, about: Words) -> str:
        return say(about, self.lang).replace("%", "%%")


def asked_language(arguments: Sequence[str]) -> Language:
    """The language must be known before parsing, since help and errors are in it."""
    asked = re.findall(r"--lang[= ](\w+)", " ".join(arguments))
    return next((lang for lang in LANGUAGES if asked[-1:] == [lang]), None) or system_language()


def decimal(text: str) -> float:
    return float(text.removesuffix("%").replace(",", "."))


def amount(text: str) -> float:
    if (money := read_amount(text)) is None:
        raise ValueError
    return money


def _fault(english: str) -> Message:
    """argparse words its errors in English only."""
    for pattern, message in {
        r"the following arguments are required: (?P<names>.*)": _("Missing: {names}."),
        r"unrecognized arguments: (?P<names>.*)": _(
            "Not understood: {names}. Put quotes around a name with spaces."
        ),
        r"argument (?P<name>.*): invalid choice: '?(?P<value>.*?)'? \(choose from (?P<allowed>.*)\)": _(
            "{name} cannot be “{value}”. Choose from: {allowed}."
        ),
        r"argument (?P<name>.*): invalid \w+ value: '(?P<value>.*)'": _(
            "{name} needs a plain number, not “{value}”."
        ),
        r"argument (?P<name>.*): expected .*": _("{name} needs a value."),
    }.items():
        if found := re.fullmatch(pattern, english, re.DOTALL):
            return Message(
                message.template, {key: text.replace("'", "") for key, text in found.groupdict().items()}
            )
    return _("The command is not written correctly.")
