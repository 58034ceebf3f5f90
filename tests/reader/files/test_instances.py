import pytest

from tests.reader.files.builders import refusal
from xl_alb.reader.files import load_bytes

TASKS = [["Task", "Time"], [1, 5], [2, 7], [3, 2]]
PAIRS = [["Before", "After"], [1, 2], [1, 3]]
IN2 = b"3\r\n5\r\n7\r\n2\r\n1,2\r\n1,3\r\n"
ALB = """<number of tasks>\n3\n\n<cycle time>\n9\n\n<order strength>\n0,667\n
<task times>\n1 5\n2 7\n3 2\n\n<precedence relations>\n1,2\n1,3\n\n<end>"""


def sheets(book):
    return {grid.name: [list(row) for row in grid.rows] for grid in book.grids}


@pytest.mark.parametrize("name", ["LINE.IN2", "line.txt"])
@pytest.mark.parametrize("end", [b"", b"-1,-1\r\n\x1a", b"-1,-1\r\n4,5 f\x81r", b"Smith (1964)"])
def test_in2_with_any_ending(name, end):
    book = load_bytes(IN2 + end, name)
    assert sheets(book) == {"Tasks": TASKS, "Precedence": PAIRS}
    assert not book.warnings


def test_a_cells_row_is_its_line_in_the_file():
    assert str(load_bytes(IN2, "a.in2").grids[1].cell(2, 0)) == "Precedence!A6"


def test_alb_has_its_cycle_time():
    book = load_bytes(ALB.encode(), "line.alb")
    settings = [["Setting", "Value"], ["Cycle time", 9]]
    assert sheets(book) == {"Tasks": TASKS, "Precedence": PAIRS, "Settings": settings}
    assert not book.warnings


def test_rules_that_are_not_used_and_a_missing_end_are_named():
    book = load_bytes(ALB.replace("<end>", "<linked tasks>\n1,2").encode(), "line.alb")
    assert ["<linked tasks>" in w.text() or "<end>" in w.text() for w in book.warnings] == [1, 1]


@pytest.mark.parametrize(
    ("content", "name", "said"),
    [
        (IN2.replace(b"7\r\n", b""), "a.in2", "announces 3 tasks, but gives the times of 2"),
        (IN2.replace(b"7\r\n", b"7\r\n8\r\n"), "a.in2", "the times of 4"),
        (IN2.replace(b"7", b"seven"), "a.in2", "Line 3"),
        (IN2.replace(b"1,2", b"l,2"), "a.in2", "Line 5"),
        (ALB.replace("2 7\n", "").encode(), "a.alb", "the times of 2"),
        (ALB.replace("1,3", "1,3,2").encode(), "a.alb", "“1,3,2”"),
    ],
)
def test_no_line_is_passed_over(content, name, said):
    assert said in refusal(content, name)
