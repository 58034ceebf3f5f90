from hypothesis import given
from hypothesis import strategies as st

from xl_alb.report.fitting import line_count, printed_width, shortened, shortened_id


def test_lines_break_between_words_and_between_chinese_characters():
    assert line_count("123456 123456 123456", 10, "en") == 3
    assert line_count("总装工序总装工序总装", 10, "zh") == 2
    assert line_count("a\nb", 10, "en") == 2


def test_long_ids_that_differ_at_their_end_stay_apart():
    first, second = (shortened_id("rear-axle-subassembly-" + end, 12, "en") for end in "12")
    assert first.startswith("rear") and first.endswith("-1") and second.endswith("-2")


@given(st.text(), st.floats(6, 60), st.sampled_from(["en", "zh"]))
def test_shortened_text_fits_its_room(text, room, lang):
    for cut in (shortened, shortened_id):
        assert printed_width(cut(text, room, lang), lang) <= room + 1e-9
