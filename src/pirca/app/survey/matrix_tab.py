"""CENEPRED's pairwise matrices, with their weights and consistency as they are edited."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

from nicegui import ui

from pirca.app.frame import Changes, Notice, box, button, choice, file_link, hint, undo_buttons
from pirca.app.session import said
from pirca.app.survey.controls import Controls
from pirca.app.survey.methods import built_in_titles
from pirca.app.survey.trees import BASES, Node, file_of, nearest_matrix, nodes_of, with_judgement
from pirca.app.workspace import Work
from pirca.core.errors import InputError, words_of
from pirca.core.messages import Words, _
from pirca.screening.cenepred.saaty import SCALE, priorities
from pirca.workflows.options import chosen_methods

_JUDGEMENTS: dict[str, Words] = {str(step): str(step) for step in reversed(SCALE)}


class MatrixTab:
    def __init__(self, work: Work, show_results: Callable[[], object]) -> None:
        self._work, self._changes, self._show_results = work, Changes(work), show_results
        self._key = work.choices.get("node")
        bar, self._errors = box("controls"), Notice()
        with bar:
            self._base = choice(
                _("Tree"),
                {name: built_in_titles()[name] for name in BASES},
                work.choices.get("tree"),
                self._change_tree,
            ).classes("wide")
            self._nodes = box("line")
            undo_buttons(work, self._changes, self._errors)
        self._fault, self._area = Notice(), box("stack scroll padded")
        self._changes.listeners.append(self._show)
        self._show()

    def _change_tree(self, base: str) -> None:
        self._work.choose(tree=base)
        self._show()

    def _change_node(self, key: str) -> None:
        self._key = key
        self._work.choose(node=key)
        self._show()

    def _show(self) -> None:
        with self._fault.catching():
            nodes, file = (
                nodes_of(self._work.folder, self._base.value),
                file_of(self._work.folder, self._base.value),
            )
            if self._key not in nodes:
                self._key = next(key for key, node in nodes.items() if node.matrix)
            with self._nodes.clear():
                choice(
                    _("Matrix"),
                    {key: node.label for key, node in nodes.items()},
                    self._key,
                    self._change_node,
                ).classes("wide")
            with self._area.clear():
                hint(
                    _(
                        "How much more does each row matter than each column? 1 is the same, 9 far more, "
                        "and 1/9 far less."
                    )
                )
                self._matrix(nodes[self._key])
                with box("line"):
                    use = button(
                        _("Assess with this tree"),
                        partial(self._use, file.name if file.exists() else self._base.value),
                        is_main=True,
                    )
                    if file.exists():
                        file_link(file)
                try:
                    chosen_methods(file if file.exists() else self._base.value)
                except InputError as error:
                    use.disable()
                    Notice().show(words_of(error))

    def _matrix(self, node: Node) -> None:
        found, size = priorities(node.matrix or nearest_matrix(node.weights)), len(node.items)
        with box("matrix").style(f"grid-template-columns: 220px repeat({size + 1}, minmax(90px, 150px))"):
            for title in ("", *node.items, _("Weight")):
                ui.label(said(title)).classes("top")
            for i, j in product(range(size), range(-1, size + 1)):
                if j < 0:
                    ui.label(said(node.items[i])).classes("side")
                elif j == size:
                    ui.label(f"{(found.weights if node.matrix else node.weights)[i]:.3f}").classes("weight")
                elif j <= i:
                    ui.label(str(found.matrix[i][j]))
                else:
                    cell = choice("", _JUDGEMENTS, str(found.matrix[i][j]), partial(self._judge, i, j))
                    cell.props.update(
                        {"label": None, "aria-label": f"{said(node.items[i])} / {said(node.items[j])}"}
                    )
        if not node.matrix:
            hint(
                _(
                    "These weights were typed, and the matrix is only the nearest to them. Change a "
                    "judgement to use it instead."
                )
            )
        elif found.cr is not None:
            ratio = _(
                "Consistency ratio: {cr:.3f}. It must be under {limit:.2f}.", cr=found.cr, limit=found.limit
            )
            Notice("good" if found.is_consistent else "error").classes("consistency").show(ratio)

    def _judge(self, row: int, column: int, value: str) -> None:
        folder, base = self._work.folder, self._base.value

        def change() -> None:
            self._work.change(
                {
                    file_of(folder, base): with_judgement(
                        folder, base, str(self._key), row, column, Fraction(value)
                    )
                }
            )
            # Results by the tree as it was would no longer be what the user means.
            methods = Controls(self._work, self._show)["methods"]
            self._work.choose(
                methods=list(
                    dict.fromkeys(file_of(folder, base).name if each == base else each for each in methods)
                )
            )

        self._changes.make(change, self._errors)

    def _use(self, method: str) -> None:
        controls = Controls(self._work, lambda: None)
        controls.set("methods", list(dict.fromkeys([method, *controls["methods"]])))
        self._show_results()
