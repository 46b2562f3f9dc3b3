"""A notebook for each exercise: the student's, or the instructor's with the solution."""

import os
from pathlib import Path

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from coughbook.course.sources import Exercise, exercises
from coughbook.files import write_whole
from coughbook.notebooks import Notebook, as_bytes

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def notebook(exercise: Exercise, *, solution: bool = False) -> Notebook:
    """An exercise as a notebook."""
    goals = "\n".join(f"- {goal}" for goal in exercise.goals)
    opening = (
        f"# {exercise.title}\n\n"
        f"Exercise {exercise.number} of the coughbook chapter `{exercise.chapter}`. "
        f"{exercise.effort} You will learn to:\n\n{goals}\n\n{exercise.task}\n\n"
        "Nothing here is evidence about COVID-19."
    )
    work = "## Solution" if solution else "## Your turn\n\nEdit this cell, then run all below it."
    check = f'from coughbook.course import check\n\ncheck("{exercise.name}", globals())'
    cells = [
        new_markdown_cell(opening, id="task"),
        new_code_cell(exercise.setup, id="setup"),
        new_markdown_cell(work, id="work"),
        new_code_cell(exercise.solution if solution else exercise.starter, id="answer"),
        new_markdown_cell("## See what it gives, and check it", id="outcome"),
        new_code_cell(exercise.run, id="run"),
        new_code_cell(check, id="check"),
    ]
    if solution:
        cells.append(new_markdown_cell(f"## Why\n\n{exercise.explanation}", id="explanation"))
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return new_notebook(cells=cells, metadata=metadata)


def write_notebooks(
    out: Path, chapter: str | None = None, *, solutions: bool = False
) -> dict[Path, bool]:
    """Write a chapter's notebooks, or all of them, and say of each path whether it is new.

    A file that is there already is left as it is.
    """
    chosen, written = exercises(chapter), {}
    for exercise in chosen:
        path = out / f"{exercise.name}{'-solution' * solutions}.ipynb"
        written[path] = not os.path.lexists(path)
        if written[path]:
            write_whole(out, {path.name: as_bytes(notebook(exercise, solution=solutions))})
    return written
