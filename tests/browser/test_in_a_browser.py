"""The course in real JupyterLab and Voila."""

import pytest

from tests.browser import actions
from tests.browser.actions import notebook


def test_a_student_moves_a_slider_and_answers_an_exercise(page, serve, tmp_path):
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    offline += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    address = serve("lab", str(tmp_path / "course"), *offline)
    assert "token=" in address
    assert page.request.get(address.split("/lab")[0] + "/api/contents").status == 403

    page.goto(address)
    page.locator(".jp-NotebookPanel h1", has_text="Queueing theory that runs").wait_for()

    actions.open_notebook(page, "notebooks/1-03-discrete-time.ipynb")
    actions.menu(page, "Run", "Run All Cells")
    explorer = notebook(page).locator(".qlib-explorer:has(.noUi-handle):visible").first
    actions.scroll_to(page, explorer)
    actions.move_slider_and_see_the_picture_change(page, explorer)

    actions.open_notebook(page, "exercises/1-05-single-server.ipynb")
    notebook(page).locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("ControlOrMeta+Enter")
    cell = notebook(page).locator(".jp-CodeCell", has_text='check("1.5.8"')
    actions.scroll_to(page, cell)
    for sojourns, verdict in [
        ([0, 12, 26], "The question counts the service too."),
        ([17, 32, 31], "Exercise 1.5.8: correct."),
    ]:
        cell.locator(".cm-content").click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(
            f'check("1.5.8", A=[10, 15, 21], WQ=[0, 12, 26], W={sojourns}, D=[27, 47, 52])'
        )
        page.keyboard.press("ControlOrMeta+Enter")
        cell.locator(".jp-OutputArea-output", has_text=verdict).wait_for()


def test_an_instructor_moves_a_slider_in_lecture_mode(page, serve):
    pytest.importorskip("voila")
    address = serve("lecture", "1.3")
    assert "token=" in address
    page.goto(address)
    explorer = page.locator(".qlib-explorer:has(.noUi-handle)").first
    explorer.scroll_into_view_if_needed()
    actions.move_slider_and_see_the_picture_change(page, explorer)
    assert "import " not in page.locator("body").inner_text()
    size = page.locator(".jp-RenderedMarkdown p").first.evaluate(
        "e => getComputedStyle(e).fontSize"
    )
    assert size == "24px"
