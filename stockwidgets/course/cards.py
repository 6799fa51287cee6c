"""Exercises and predictions on the page."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import ipywidgets as w

from ..core import checks
from ..core.checks import InputError
from ..widgets.frame import markup
from ..widgets.frame.live import Page, Showable, button, set_visible
from . import bank, progress
from .answers import AnswerBox, box_for
from .progress import Record, exercise_in
from .tasks import Task, Verdict
from .variation import Make, generator, task_for


class Exercise(Showable):
    """A question that checks its answer, gives hints, and is remembered.

    ``name`` is one of the course's exercises, or a new name with ``make``: a function that takes a
    `random.Random` and returns a `NumberTask` or a `ChoiceTask`.
    """

    def __init__(self, name: str, make: Make | None = None) -> None:
        if make is None:
            checks.one_of("name", name, bank.EXERCISES)
        self._name, self._make, self._store = name, make or bank.EXERCISES[name], progress.current()
        self._made: tuple[tuple[str, int], Task] | None = None
        self._now()  # a fault in an instructor's exercise shows at once

    def __repr__(self) -> str:
        return f"Exercise {self._name}: {self._now()[1].question}"

    def _now(self) -> tuple[Record, Task]:
        record = self._store.read()
        entry = exercise_in(record, self._name)
        key = (
            record["name"] if entry["numbers_for"] is None else entry["numbers_for"],
            entry["round"],
        )
        if self._made is None or self._made[0] != key:
            self._made = key, task_for(self._make, key[0], self._name, key[1])
        return entry, self._made[1]

    def _change(self, change: Callable[[Record], None]) -> None:
        """Once work starts, the numbers stay, even if the learner corrects their name."""

        def apply(record: Record) -> None:
            entry = exercise_in(record, self._name)
            if entry["numbers_for"] is None:
                entry["numbers_for"] = record["name"]
            change(entry)

        self._store.update(apply)

    def _check(self, given: Any) -> None:
        task = self._now()[1]
        verdict = task.judge(given)

        def note(entry: Record) -> None:
            if given != entry["answer"]:
                entry["tries"] += 1
                if verdict.mistake:
                    entry["mistakes"][verdict.mistake] = (
                        entry["mistakes"].get(verdict.mistake, 0) + 1
                    )
            entry["answer"] = given
            entry["solved"] |= verdict.right and entry["help"] <= len(task.hints)

        self._change(note)

    def _help(self) -> None:
        self._change(lambda entry: entry.update(help=entry["help"] + 1))

    def _another(self) -> None:
        self._change(
            lambda entry: entry.update(
                round=entry["round"] + 1, numbers_for=None, answer=None, help=0
            )
        )

    def _page(self) -> Page:
        return ExerciseCard(self)


class Card(Page):
    """A question, a place to answer, buttons and feedback. It follows the stored progress."""

    def __init__(self, store: progress.Store, buttons: list[w.Button]) -> None:
        self._store = store
        self.head, self.feedback, self._slot = w.HTML(), w.HTML(), w.VBox()
        self.box: AnswerBox | None = None
        super().__init__(self.head, self._slot, w.Box(buttons).add_class("sw-row"), self.feedback)
        self.widget.add_class("sw-card")
        store.watchers.append(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def close(self) -> None:
        self._store.watchers.remove(self.refresh)
        if self.box is not None:
            self.box.close()
        super().close()

    def _ask(
        self, title: str, task: Task, stored: Any, submit: Callable[[], None]
    ) -> Verdict | None:
        """Show the task, and judge the stored answer if it still is one."""
        self.head.value = markup.block("title", title) + markup.block("note", task.question)
        verdict = None
        if stored is not None:
            with suppress(ValueError, TypeError, LookupError):  # an upgrade changed the question
                verdict = task.judge(stored)
        if self.box is None or self.box.task is not task:
            old = self.box
            self.box = box_for(
                task, generator(task.question, "", 0), stored if verdict else None, submit
            )
            self._slot.children = [self.box.widget]
            if old is not None:
                old.close()
        return verdict

    def _submit(self, action: Callable[[Any], None]) -> None:
        try:
            assert self.box is not None
            action(self.box.read())
        except InputError as error:
            self.feedback.value = markup.block("error", str(error).replace("`", ""))


class ExerciseCard(Card):
    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self.check = button("Check", self._check, primary=True)
        self.help = button("Hint", exercise._help)
        self.another = button("Try another", exercise._another)
        super().__init__(exercise._store, [self.check, self.help, self.another])
        self.widget.add_class("sw-exercise")

    def _check(self) -> None:
        self._submit(self._exercise._check)

    def refresh(self) -> None:
        entry, task = self._exercise._now()
        verdict = self._ask(
            "Exercise ✓ solved" if entry["solved"] else "Exercise",
            task,
            entry["answer"],
            self._check,
        )
        shown, right = entry["help"] > len(task.hints), bool(verdict and verdict.right)
        parts = [
            markup.block("hint", f"Hint {n}: {hint}")
            for n, hint in enumerate(task.hints[: entry["help"]], start=1)
        ]
        if verdict:
            parts.append(markup.block("right" if right else "wrong", verdict.feedback))
        if shown or right:
            parts.append(
                markup.block("hint", f"Solution: {task.solution or task.written(task.answer)}")
            )
        if shown and not entry["solved"]:
            parts.append(
                markup.block("note", "To earn the tick, press “Try another” and solve that one.")
            )
        self.feedback.value = f'<div role="status">{"".join(parts)}</div>' + markup.block(
            "warning", self._store.warning
        )
        self.help.description = (
            "Show the solution"
            if entry["help"] >= len(task.hints)
            else "Another hint"
            if entry["help"]
            else "Hint"
        )
        set_visible(self.help, not (shown or right))


class Prediction(Showable):
    """A guess that the learner commits to, and then sees beside the model. It is never marked."""

    def __init__(self, name: str) -> None:
        checks.one_of("name", name, bank.PREDICTIONS)
        self._name, self._task, self._store = name, bank.PREDICTIONS[name](), progress.current()

    def __repr__(self) -> str:
        return f"Prediction {self._name}: {self._task.question}"

    def _page(self) -> Page:
        return PredictionCard(self)


class PredictionCard(Card):
    def __init__(self, prediction: Prediction) -> None:
        self._name, self._task = prediction._name, prediction._task
        self.commit = button("Commit to my guess", self._commit, primary=True)
        super().__init__(prediction._store, [self.commit])
        self.widget.add_class("sw-predict")

    def _commit(self) -> None:
        def store(given: Any) -> None:
            self._task.judge(given)
            self._store.update(
                lambda record: record["predictions"].update({self._name: {"answer": given}})
            )

        self._submit(store)

    def refresh(self) -> None:
        stored = self._store.read()["predictions"].get(self._name, {}).get("answer")
        verdict = self._ask("Predict first", self._task, stored, self._commit)
        set_visible(self.commit, verdict is None)
        if verdict and self.box is not None:
            self.box.reveal()
            opening = (
                "Your guess agrees with the model."
                if verdict.right
                else "The model differs from your guess."
            )
            self.feedback.value = markup.block(
                "right" if verdict.right else "hint", f"{opening} {self._task.solution}"
            ) + markup.block("warning", self._store.warning)
