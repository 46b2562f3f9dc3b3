"""The exercises as part of a page. Nothing here runs them."""

from html import escape

from coughbook.course.sources import Exercise, exercises
from coughbook.report.html import Html, code, folded, markdown

_GET = "Download this exercise as a notebook"


def section(chapter: str) -> Html:
    """A chapter's exercises, each with its goals, task, starter and folded solution."""
    opening = markdown(
        "Each is a notebook that checks your answer. None needs a download, or says anything about "
        "COVID-19. This command writes them all:"
    ) + code(f"coughbook exercises {chapter} --out exercises", "text")
    return sum(map(_exercise, exercises(chapter)), opening)


def _exercise(exercise: Exercise) -> Html:
    title = f"{exercise.number}. {exercise.title}"
    goals = "\n".join(f"- {goal}" for goal in exercise.goals)
    around = f"{exercise.setup}\n\n# Your cell goes here.\n\n{exercise.run}"
    solution = code(exercise.solution) + markdown(exercise.explanation)
    body = (
        Html(f'<h3 id="{escape(exercise.name)}">{escape(title)}</h3>', title)
        + markdown(f"*{exercise.effort}* You will learn to:\n\n{goals}\n\n{exercise.task}")
        + code(exercise.starter)
        + Html(f'<p><a href="../exercises/{escape(exercise.name)}.ipynb" download>{_GET}</a></p>')
        + folded("The code around it", Html(code(around).markup))
        + folded("Solution", Html(solution.markup))  # plain text cannot fold, so it has none
    )
    return Html(f'<div class="exercise">{body.markup}</div>', body.text)
