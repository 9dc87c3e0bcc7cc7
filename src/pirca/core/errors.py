"""The one error that bad input raises."""

from pirca.core.messages import Language, Message, Text


class InputError(Exception):
    """The input cannot be used at all. The message says where, and what to do."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self._message = message

    def __str__(self) -> str:
        return self.render("en")

    def render(self, lang: Language) -> str:
        """The message in Spanish ("es") or English ("en")."""
        return self._message.render(lang)


def words_of(error: InputError) -> Text:
    return Text(error.render("en"), error.render("es"))
