"""A survey's page."""

from pirca.app.frame import Changes, Tabs, box, frame_of
from pirca.app.prices import prices_tab
from pirca.app.session import session
from pirca.app.survey.data_tab import DataTab
from pirca.app.survey.matrix_tab import MatrixTab
from pirca.app.survey.result_tab import ResultTab
from pirca.core.messages import _


def survey_page(name: str) -> None:
    work = session.workspace.work("surveys", name)

    def results(workflow: str) -> None:
        ResultTab(work, workflow, lambda: tabs.set_value("data"))

    def prices() -> None:
        with box("stack fill padded narrow"):
            prices_tab(
                work, Changes(work), lambda: "colombia" if work.choices.get("code") == "nsr-10" else "peru"
            )

    bar, area = frame_of(work), box("stack fill")
    with bar:
        tabs = Tabs(
            work,
            area,
            {
                "data": (_("Data"), lambda: DataTab(work)),
                "screen": (_("Vulnerability"), lambda: results("screen")),
                "scenario": (_("Earthquake"), lambda: results("scenario")),
                "plan": (_("Retrofit plan"), lambda: results("plan")),
                "matrices": (
                    _("CENEPRED matrices"),
                    lambda: MatrixTab(work, lambda: tabs.set_value("screen")),
                ),
                "prices": (_("Prices"), prices),
            },
        )
