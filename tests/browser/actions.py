"""What a student does with mouse and keyboard."""

import hashlib
import time


def notebook(page):
    """The notebook in front. JupyterLab keeps the others in the page, and they count as visible."""
    tab = page.locator("#jp-main-dock-panel .lm-TabBar-tab.lm-mod-current")
    return page.locator(f"[id='{tab.get_attribute('data-id')}']")


def menu(page, name, item):
    page.locator(".lm-MenuBar-itemLabel").get_by_text(name, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def open_notebook(page, name):
    menu(page, "File", "Open from Path…")
    page.locator(".jp-Dialog input").fill(name)
    page.keyboard.press("Enter")
    page.locator(".lm-TabBar-tab.jp-mod-current", has_text=name.split("/")[1]).wait_for()
    # A cell that is run before the kernel is ready may be dropped.
    notebook(page).locator(".jp-Toolbar-kernelName", has_text="Python 3").wait_for()
    status = page.locator("#jp-main-statusbar", has_text=name.split("/")[1])
    status.get_by_text("| Idle").wait_for()


def scroll_to(page, target):
    """JupyterLab builds only the cells near the window, so page down from the top to find one."""
    scroller = notebook(page).locator(".jp-WindowedPanel-outer")
    deadline = time.monotonic() + 120
    while not target.is_visible():
        assert time.monotonic() < deadline, f"{target} never appeared"
        scroller.evaluate(
            "e => e.scrollTop = e.scrollTop + e.clientHeight + 5 > e.scrollHeight"
            " ? 0 : e.scrollTop + 800"
        )
        page.wait_for_timeout(100)
    target.scroll_into_view_if_needed()


def picture(explorer):
    """A digest of the pixels that the explorer's image holds now."""
    data = explorer.locator("img").evaluate(
        """async img => {
            await img.decode().catch(() => {});
            const canvas = new OffscreenCanvas(900, 400), context = canvas.getContext("2d");
            if (!img.naturalWidth) return "";
            context.drawImage(img, 0, 0);
            return new Uint32Array(context.getImageData(0, 0, 900, 400).data.buffer).join();
        }"""
    )
    return data and hashlib.sha256(data.encode()).hexdigest()


def move_slider_and_see_the_picture_change(page, explorer):
    deadline = time.monotonic() + 60
    while not (before := picture(explorer)):
        assert time.monotonic() < deadline, "the explorer shows no picture"
    handle = explorer.locator(".noUi-handle").first
    handle.focus()
    at_top = float(handle.get_attribute("aria-valuenow")) >= float(
        handle.get_attribute("aria-valuemax")
    )
    handle.press("ArrowLeft" if at_top else "ArrowRight")
    while picture(explorer) in (before, ""):
        assert time.monotonic() < deadline, "the picture did not follow the slider"
        page.wait_for_timeout(100)
