"""The colours of the field, from safe to dangerous, darkening so that they survive a greyscale print."""

INK = "#1F2A33"
ACCENT = "#1F4E6B"
MUTED = "#5B6770"
RULE = "#C9D0D6"
PANEL = "#EEF2F5"
HIGHLIGHT = "#FFF3C4"
UNKNOWN = "#E6E6EA"

_RAMP = ("#CBE9B4", "#F0A030", "#C9372C", "#64121C")


def ramp(count: int) -> list[str]:
    if count <= len(_RAMP):
        return [_RAMP[0], _RAMP[2]] if count == 2 else list(_RAMP[:count])
    return [_between(i * (len(_RAMP) - 1) / (count - 1)) for i in range(count)]


def official_levels() -> list[str]:
    """Green, yellow, orange and red, as CENEPRED's maps have them, in tones that differ in grey."""
    return ["#379A48", "#FFE94D", "#F59331", "#B01A16"]


def blues(count: int) -> list[str]:
    """For shaking, which must not be taken for damage."""
    return [_mixed("#DCEBF7", "#0B3563", i / max(count - 1, 1)) for i in range(count)]


def distinct(position: int) -> str:
    """For things without an order."""
    return (ACCENT, "#C9372C", "#D98A12", "#379A48", "#7A4FA3", MUTED)[position % 6]


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else "#FFFFFF"


def _between(position: float) -> str:
    start = min(int(position), len(_RAMP) - 2)
    return _mixed(_RAMP[start], _RAMP[start + 1], position - start)


def _mixed(first: str, second: str, share: float) -> str:
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex().upper()
