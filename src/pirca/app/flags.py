"""The workflows' advice names flags of the command line. Here they become the app's controls."""

import re

from pirca.core.messages import Language, _, say

_CONTROLS = {
    "--cost-m2": _("Cost per m²"),
    "--crs": _("Coordinate system"),
    "--lot-id": _("Lots' id column"),
    "--benefit money": _("Money"),
    "--unit": _("Unit"),
    "--layer": _("What does each layer hold?"),
    "--personal-data": _("Include owners' names, phones and addresses"),
}


def without_flags(text: str, lang: Language) -> str:
    return re.sub(
        rf"(?:{'|'.join(_CONTROLS)})\b", lambda flag: say(_("“{name}”", name=_CONTROLS[flag[0]]), lang), text
    )
