"""Taking the traces of this machine and its recordings out of an executed notebook."""

import re
from collections.abc import Mapping
from typing import Any

from papermill.translators import PythonTranslator

from coughbook.notebooks import Notebook, has_tag
from coughbook.privacy import shown_parameters, withhold

_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_FRAME = re.compile(r"(?:File (?:[^\n]*[\\/])?|(?=Cell In))(?=[^\n]*(?::|line )\d)")
_NO_MESSAGE = "its message was printed in the terminal, since it may name a recording"


def remove_traces(notebook: Notebook, name: str, parameters: Mapping[str, Any]) -> None:
    """Rewrite what papermill recorded, and the warnings and errors among the outputs."""
    shown = shown_parameters(parameters)
    notebook.metadata.papermill.update(input_path=name, output_path=name, parameters=shown)
    notebook.metadata.jupytext = {"formats": "ipynb"}  # it has no .py twin
    for cell in notebook.cells:
        if has_tag(cell, "injected-parameters"):
            cell.source = PythonTranslator.codify(shown)
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                output.text = withhold(output.text)
            elif output.output_type == "error":
                output.evalue = _NO_MESSAGE
                output.traceback = [*_frames(output.traceback), f"{output.ename}: {_NO_MESSAGE}"]


def _frames(traceback: list[str]) -> list[str]:
    """The code that was running, with each source file's name but not its folder."""
    plain = (_COLOUR.sub("", part) for part in traceback)
    return [part[start.end() :] for part in plain if (start := _FRAME.match(part))]
