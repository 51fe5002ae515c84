"""The course has every exercise of the book, once, and a check wherever one is possible."""

import re
from collections import Counter

import pytest

from authoring import contents
from authoring.source import ROOT
from qlib.course import answer_key, notebooks

# For each section of the book: how many exercises, and which are proofs or discussions.
BOOK = {
    "1.1": (13, "1 2 3 4"),
    "1.2": (18, "2"),
    "1.3": (20, "2"),
    "1.4": (16, "1 5"),
    "1.5": (22, "1 3 14 15 17 18 19 21"),
    "1.6": (15, "1 3 5 6 7 8 9 10 11 12 14"),
    "1.7": (6, "4"),
    "1.8": (77, "71 74 75 77"),
    "2.1": (7, "1 2 3 4 5 6"),
    "2.2": (3, ""),
    "2.3": (3, "1"),
    "2.4": (13, "1 3 12"),
    "2.5": (11, ""),
    "2.6": (15, "8 13 15"),
    "2.7": (14, "4 5 6 7 8 9"),
    "2.8": (26, "1 2 3 4 5 10 21 23 24 26"),
    "2.9": (11, ""),
    "2.10": (23, "10 13"),
    "2.11": (15, "1 2 3 5 6 7"),
    "2.12": (10, "2 8"),
    "2.14": (137, "99 100 103 110 111 113 116 117 126 127 128 131 132 135 137"),
    "3.1": (7, "2 6"),
    "3.2": (9, "8"),
    "3.3": (4, ""),
    "3.4": (17, "3 9 10"),
    "4.1": (11, "1 2 3 4 5 6 7 8 11"),
    "4.2": (9, "4"),
    "4.3": (8, "1 3 6 7"),
    "4.4": (4, ""),
    "4.5": (52, "14 15 24 25 26 28 35 37 39 43 48 50 51 52"),
    "5.1": (5, ""),
}
NUMBERS = [f"{section}.{n}" for section, (count, _) in BOOK.items() for n in range(1, count + 1)]
WRITTEN = {f"{section}.{n}" for section, (_, some) in BOOK.items() for n in some.split()}


def headings(folder):
    return Counter(
        number
        for path in (ROOT / folder).glob("*.ipynb")
        for cell in notebooks.read(path).cells
        for number in re.findall(r"^### Exercise ([\d.]+)", cell.text, flags=re.MULTILINE)
    )


@pytest.mark.parametrize("folder", ["exercises", "solutions"])
def test_each_of_the_books_601_numbers_appears_exactly_once(folder):
    assert len(NUMBERS) == 601
    found = headings(folder)
    assert {n: count for n, count in found.items() if n[0] in "12345"} == dict.fromkeys(NUMBERS, 1)
    assert set(found.values()) == {1}


def test_all_but_proofs_and_discussions_have_a_check():
    assert set(NUMBERS) - WRITTEN - set(answer_key.checked_exercises()) == set()


def test_every_lesson_exists_and_those_beyond_the_book_have_four_checked_exercises():
    built = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))
    assert built == sorted([contents.START, *contents.LESSONS])
    checked = Counter(number.rsplit(".", 1)[0] for number in answer_key.checked_exercises())
    ours = [contents.section(name) for name in contents.LESSONS if name[0] in "67"]
    assert min(checked[section] for section in ours) >= 4
