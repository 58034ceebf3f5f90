from tests.report.plans import made_plan, mixed_plan, papers_plan
from tests.report.sheets import book_of, cached, rows_from, rows_of, words_of


def test_the_tables_are_the_papers_tables_7_and_1():
    sheet = book_of(papers_plan())["Allocation"]
    new, current = rows_from(sheet, "K5")
    assert new == [
        "K5",
        "52, 53, 58, 55, 57, 59",
        "208, 195, 46, 52, 62, 167",
        730,
        0,
        "Bottleneck",
    ]
    assert current[1] == "48, 49, 50, 51, 52, 53" and current[3:] == [580, 275]
    assert rows_from(sheet, "K8")[1][3:] == [855, 0, "Bottleneck"]
    assert "cycle time is 730 s (today 855 s)" in words_of(sheet)


def test_the_chart_has_the_loads_before_and_after():
    before, after = book_of(papers_plan())["Allocation"]._charts[0].series
    assert list(cached(before.val).values()) == [595, 522, 554, 594, 580, 657, 795, 855]
    assert list(cached(after.val).values()) == [624, 634, 619, 685, 730, 717, 546, 597]


def test_a_parallel_station_shows_its_operators_and_is_charted_per_operator():
    sheet = book_of(mixed_plan())["Allocation"]
    assert rows_from(sheet, "K2")[0][3:] == [113, 2, 56.5, 0, "Bottleneck"]
    assert rows_from(sheet, "K3")[0][3:] == [45, 1, 45, 11.5]
    assert cached(sheet._charts[0].series[1].val) == {0: 55, 1: 56.5, 2: 45}


def test_a_long_station_continues_in_further_rows_and_loses_no_task():
    rows = rows_from(book_of(made_plan(600, 1, current=False))["Allocation"], "K1")
    assert len(rows) > 1
    assert ", ".join(row[1] for row in rows) == ", ".join(map(str, range(1, 601)))


def test_without_current_stations_nothing_is_compared():
    book = book_of(made_plan(3, 5, current=False))
    assert "Moves" not in book.sheetnames
    assert len(book["Allocation"]._charts[0].series) == 1
    assert [row[1] for row in rows_from(book["Allocation"], "K5")] == ["No tasks"]
    assert ["Metric", "New plan", "Meaning"] in rows_of(book["Metrics"])
