"""What all the pages share. The app has one user, so there is one of each."""

from dataclasses import dataclass, field

from pirca.app.workers import Worker
from pirca.app.workspace import Workspace
from pirca.core.messages import Language, Words, say


@dataclass
class _Session:
    workspace: Workspace = field(init=False)
    lang: Language = "es"
    quick: Worker = field(default_factory=Worker)  # for what a page shows
    slow: Worker = field(default_factory=Worker)  # for runs that write reports


session = _Session()


def said(words: Words) -> str:
    return say(words, session.lang)
