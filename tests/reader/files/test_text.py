import csv
from io import StringIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.reader.files.builders import refusal, rows
from xl_alb import InputError
from xl_alb.reader.files import load_bytes
from xl_alb.reader.grid import Unreadable

CHINESE = "工序,时间\r\n装箱,4\r\n贴标,2\r\n"


def table(text):
    return rows(text.encode(), "line.csv")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_is_read_without_a_warning(encoding):
    book = load_bytes(CHINESE.encode(encoding), "line.csv")
    assert book.grids[0].rows == [["工序", "时间"], ["装箱", "4"], ["贴标", "2"]]
    assert not book.warnings


@pytest.mark.parametrize(
    ("encoding", "said", "names"),
    [
        ("gbk", "GBK", ["装箱", "贴标"]),
        ("gbk", "GBK", ["裝箱", "貼標籤", "檢驗"]),
        ("cp950", "Big5", ["作業時間", "貼標籤", "檢驗"]),
        ("cp932", "Shift JIS", ["箱を組み立てる", "検査"]),
        ("cp1252", "Windows-1252", ["Gehäuse prüfen", "Größe"]),
        ("cp1252", "Windows-1252", ["Inspección", "Señal"]),
        ("cp1252", "Windows-1252", ["Turn 90° – seal", "Bob’s"]),
        ("cp1250", "Windows-1250", ["Złożyć pudełko", "Włóż śrubę"]),
        ("cp1251", "Windows-1251", ["Собрать коробку", "Упаковка"]),
    ],
)
def test_a_code_page_is_guessed_and_named(encoding, said, names):
    text = "Task,Time\n" + "".join(f"{name},4\n" for name in names)
    book = load_bytes(text.encode(encoding), "line.csv")
    assert [row[0] for row in book.grids[0].rows[1:]] == names
    assert said in book.warnings[0].text()


def test_one_stray_byte_does_not_spoil_utf8():
    book = load_bytes(CHINESE.encode() + b"caf\xe9,1\n", "line.csv")
    assert book.grids[0].rows[1] == ["装箱", "4"]
    assert "UTF-8" in book.warnings[0].text()


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        ("Task;Time;After\n1;0,7;\n2;0,3;1\n3;1,1;1,2\n", ["3", "1,1", "1,2"]),
        ("Line 4, packing\nMay, 2026\nTask;Time\nA;0,7\nB;0,3\n", ["B", "0,3"]),
        ("Task;Time, s\nA;0,7\nB;0,3\n", ["B", "0,3"]),
        ("Task,Time,After\nC,4,A;B\nD,2,A;C\nE,2,C;D\n", ["E", "2", "C;D"]),
        ("Task,Time,After\n1,4\n2,3\n3,5,1|2\n", ["3", "5", "1|2"]),
        ("Task\tTime\tAfter\r1\t4,5\t\r2\t3,5\t1;3\r", ["2", "3,5", "1;3"]),
        ('Task, Time, After\n3, 5, "1, 2"\n', ["3", "5", "1, 2"]),
        ("工序，时间\n装箱，4\n", ["装箱", "4"]),
        ("Time\n0,7\n0,3\n", ["0,3"]),
        ("sep=:\nTask:Time\nA,B:4\n", ["A,B", "4"]),
        ('Task,Time\n5" bolt,4\n"Big" box,2\n', ["Big box", "2"]),
        ('Task,Time\n="007",#REF!\n\x1a', ["007", Unreadable("#REF!")]),
        ("Task,Time\n=1+1,4,,\n,,,\n", ["=1+1", "4"]),
    ],
)
def test_the_separator_is_the_one_that_makes_a_table(text, last_row):
    assert table(text)[-1] == last_row


def test_rows_are_numbered_as_excel_shows_them():
    assert table('sep=,\nTitle\n\n"two\nlines",4\n') == [["Title"], [], ["two\nlines", "4"]]


@pytest.mark.parametrize("rest", ["B,2\nC,3\n", 'B,2\n"C",3\n'])
def test_an_open_quote_cannot_swallow_rows(rest):
    assert "row 2" in refusal(f'Task,Time\n"A,4\n{rest}'.encode(), "line.csv")


NAMES = st.text('ab工 ,;|\t"\n', max_size=6).map(lambda text: f"t{text}")
TIMES = st.sampled_from(["4", "0,5", "12.25"])
LISTS = st.sampled_from(["1", "1,2", "1;2", "1|2|3", "1 2"])


@given(
    st.lists(st.tuples(NAMES, TIMES, LISTS).map(list), min_size=1, max_size=8),
    st.sampled_from(",;\t|"),
    st.sampled_from([[], [["Line 4"]], [["Line 4, packing; May"], []]]),
)
def test_what_a_csv_writer_writes_comes_back(body, separator, titles):
    written = [*titles, ["Task", "Time", "After"], *body]
    csv.writer(buffer := StringIO(), delimiter=separator).writerows(written)
    assert table(buffer.getvalue()) == written


@given(st.binary(max_size=60) | st.text('<>,;"\n\r\0 -12table', max_size=40).map(str.encode))
def test_any_bytes_give_grids_or_a_sentence(content):
    try:
        assert load_bytes(content, "line.csv").grids
    except InputError as error:
        assert "line.csv" in str(error)
