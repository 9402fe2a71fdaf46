"""The hooks by which PyInstaller finds what the two packages import. It asks for this folder."""

import os


def hook_folders() -> list[str]:
    return [os.path.dirname(__file__)]
