"""The installed release."""

from importlib.metadata import version


def pirca_version() -> str:
    return version("pirca")
