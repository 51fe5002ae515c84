"""Gives a notebook its stored output, in a form that is the same on every run."""

import base64
import io
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from PIL import Image

WIDGET = "application/vnd.jupyter.widget-view+json"


def code_cells(notebook: Any) -> list[Any]:
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def _open(encoded: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")


def _shrink(encoded: str) -> str:
    buffer = io.BytesIO()
    _open(encoded).save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode("ascii")


def execute(notebook: Any) -> None:
    """Run a notebook in a fresh kernel."""
    NotebookClient(
        notebook,
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
    ).execute()
    notebook.metadata.pop("language_info", None)
    for cell in code_cells(notebook):
        for output in cell.outputs:
            data = output.get("data", {})
            # Without a kernel behind it, the widget would show an error in place of its picture.
            data.pop(WIDGET, None)
            if "image/png" in data:
                data["image/png"] = _shrink(data["image/png"])


def reuse(notebook: Any, path: Path) -> bool:
    """Take over the output stored at `path`, if that notebook has the very same code."""
    if not path.exists():
        return False
    stored = code_cells(nbformat.read(path, 4))  # type: ignore[no-untyped-call]
    new = code_cells(notebook)
    if [cell.source for cell in stored] != [cell.source for cell in new]:
        return False
    for cell, before in zip(new, stored, strict=True):
        cell.outputs, cell.execution_count = before.outputs, before.execution_count
    return True


def as_text(notebook: Any) -> str:
    """All that a notebook prints or shows as text."""
    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    texts = [o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs]
    return "\n".join(text.rstrip() for text in texts)


def save_pictures(notebook: Any, path: Path) -> None:
    """Write all of a notebook's pictures, one below the other, as one file to look over."""
    data = [o.get("data", {}) for cell in code_cells(notebook) for o in cell.outputs]
    pictures = [_open(item["image/png"]) for item in data if "image/png" in item]
    if not pictures:
        return
    size = max(p.width for p in pictures), sum(p.height + 20 for p in pictures)
    sheet, top = Image.new("RGB", size, "grey"), 0
    for picture in pictures:
        sheet.paste(picture, (0, top))
        top += picture.height + 20
    path.parent.mkdir(parents=True, exist_ok=True)
    sheet.save(path)
