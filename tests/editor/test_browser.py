"""The page in real Chromium, used as a reviewer uses it."""

import re

import pytest
from playwright.sync_api import expect

from hybrid_diac import Diacritizer

SCHOOL = "ذهب الولد إلى المدرسة."  # the boy went to school
DIRECTOR = "استقبل المدير الجديد"  # "the new director received", or "he received the new director"
STORY = f"{SCHOOL}\nكتب علم في عمان. ثم حمل ذهب"  # the second line is as ambiguous as can be
SELECTED, SETTLED = re.compile("selected"), re.compile("settled")


@pytest.fixture
def page(visit, server):
    return visit(server)


def paste(page, text):
    page.fill("#text", text)
    page.keyboard.press("Control+Enter")
    wait_until_read(page)


def open_file(page, name, content):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": content})


def wait_until_read(page):
    expect(page.locator("#sheet")).to_be_visible()
    expect(page.locator("#review")).to_have_attribute("data-stale", "0")


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def word(page, number):
    return page.locator(".word").nth(number)


def choose(page, number, form):
    word(page, number).click()
    expect(word(page, number)).to_have_class(SELECTED)
    expect(page.locator("#offers")).to_have_attribute("aria-busy", "false")
    page.locator(".offer .form").get_by_text(form, exact=True).click()
    expect(page.locator(".offer.chosen .form")).to_have_text(form)
    wait_until_read(page)


def download(page, style="full"):
    page.select_option("#style", style)
    with page.expect_download() as started:
        page.click("#download")
    return started.value.suggested_filename, started.value.path().read_bytes().decode()


def doubtful(text, threshold):
    words = enumerate(Diacritizer().analyze(text))
    return [number for number, each in words if each.readings[0].probability < threshold]


def record_reads(page):
    """A list that gains the text of each sentence that the page has the server read."""
    texts = []

    def record(request):
        if request.url.endswith("/page/read"):
            texts.extend(sentence["text"] for sentence in request.post_data_json["sentences"])

    page.on("request", record)
    return texts


def test_a_pasted_text_is_shown_vocalized_right_to_left_in_our_font(page):
    paste(page, STORY)
    assert page.text_content("#paper") == Diacritizer().diacritize(STORY)
    assert word(page, 0).bounding_box()["x"] > word(page, 1).bounding_box()["x"]
    expect(word(page, 0)).to_have_css("font-family", "Text, serif")
    assert page.evaluate("[...document.fonts].find(f => f.family == 'Text').status") == "loaded"


def test_the_slider_sets_what_is_shaded_and_counts_it(page):
    paste(page, STORY)
    for percent in (5, 60, 95):
        page.fill("#threshold", str(percent))
        expected = len(doubtful(STORY, percent / 100))
        expect(page.locator("#left")).to_have_text(str(expected))
        expect(page.locator(".word.doubtful")).to_have_count(expected)
    expect(page.locator(".word.doubtful").first).to_have_css("border-bottom-style", "dashed")


def test_keys_jump_cycle_accept_and_undo(page):
    paste(page, STORY)
    first, second, *_, last = shaded = doubtful(STORY, 0.8)
    best, other = (r.form for r in Diacritizer().analyze(STORY)[first].readings[:2])
    for keys, number in [("n", first), ("n", second), ("Shift+N Shift+N", last), ("n", first)]:
        press(page, keys)
        expect(word(page, number)).to_have_class(SELECTED)
    press(page, "ArrowDown Enter")
    expect(word(page, first)).to_have_class("word settled")
    expect(word(page, first)).to_have_text(other)
    press(page, "Control+z")
    expect(word(page, first)).to_have_class(SELECTED)
    expect(word(page, first)).to_have_text(best)
    expect(page.locator("#left")).to_have_text(str(len(shaded)))


def test_keys_pressed_ahead_of_the_server_finish_a_review(page):
    paste(page, STORY)
    press(page, "n" + " Enter" * len(STORY.split()))
    expect(page.locator("#left")).to_have_text("0")
    expect(page.locator("#notice")).to_have_text("No doubtful word is left.")


def test_holding_enter_accepts_only_one_word(page):
    paste(page, STORY)
    press(page, "n")
    for _ in range(3):
        page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    press(page, "e")
    expect(page.locator("#typing")).to_be_visible()
    expect(page.locator(".word.settled")).to_have_count(1)


def test_the_keys_work_on_an_arabic_keyboard(page):
    paste(page, "كتب")
    for key, code in [("ى", "KeyN"), ("ث", "KeyE"), ("ُ", "KeyE"), ("ه", "KeyI"), ("ش", "KeyA")]:
        page.dispatch_event("#sheet", "keydown", {"key": key, "code": code})
    expect(page.locator("#letters button")).to_have_text(["كُ", "تِ", "بَ"])


def test_a_reading_is_described_in_plain_words_in_both_languages(page):
    paste(page, SCHOOL)
    press(page, "ArrowLeft ArrowLeft")
    row = page.locator(".offer").first
    expect(row).to_contain_text(re.compile(r"الْوَلَدُ>?\d+%noun · nominative.*root و ل دpattern فَعَل"))
    page.click("#language")
    expect(row).to_contain_text(re.compile("اسم · مرفوع.*الجذر و ل دالوزن فَعَل"))
    page.reload()
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    expect(page.locator("#copy")).to_have_text("انسخ")


def test_fixing_a_noun_fixes_its_adjective_and_reads_no_other_sentence(page):
    paste(page, f"{DIRECTOR}\n{SCHOOL}")
    reads = record_reads(page)
    for ending in "َُ":
        choose(page, 1, f"الْمُدِير{ending}")
        expect(word(page, 2)).to_have_text(f"الْجَدِيد{ending}")
    assert set(reads) == {f"{DIRECTOR}\n"}


def test_marks_are_typed_with_latin_keys_and_can_be_cancelled_or_cleared(page):
    paste(page, SCHOOL)
    press(page, "ArrowLeft e u w i Shift+U Enter")
    expect(word(page, 0)).to_have_class(SETTLED)
    expect(word(page, 0)).to_have_text("ذُهِّبٌ")
    expect(page.locator(".offer.chosen")).to_contain_text("typed by you")
    press(page, "e Space End Backspace")
    expect(word(page, 0)).to_have_text("ذهِّب")
    press(page, "Escape")
    expect(word(page, 0)).to_have_text("ذُهِّبٌ")
    press(page, "x")
    expect(page.locator("#paper")).to_have_text(Diacritizer().diacritize(SCHOOL))


def test_always_read_it_so_fills_the_lexicon_and_undo_empties_it(visit, serve, lexicon):
    page = visit(serve())
    text = f"زرت عمان.\n{SCHOOL}\nسلطنة عمان"  # I visited Amman ... the Sultanate of Oman
    paste(page, text)
    choose(page, 1, "عَمَّانَ")
    reads = record_reads(page)
    press(page, "l")
    expect(word(page, 7)).to_contain_text("عَمَّان")
    assert lexicon.read_text(encoding="utf-8").splitlines()[1:] == ["عَمَّان"]
    assert not any(SCHOOL in each for each in reads)
    press(page, "z")
    expect(word(page, 7)).to_contain_text("عُمَان")
    assert lexicon.read_text(encoding="utf-8").splitlines()[1:] == []


def test_the_result_is_copied_and_downloaded_in_any_style(visit, server):
    page = visit(server, permissions=["clipboard-read", "clipboard-write"])
    paste(page, "في عمان.")
    choose(page, 1, "عَمَّانَ")
    assert download(page) == ("vocalized.full.txt", "فِي عَمَّانَ.")
    assert download(page, "stem") == ("vocalized.stem.txt", "فِي عَمَّان.")
    page.select_option("#style", "pausal")
    page.click("#copy")
    expect(page.locator("#notice")).to_have_text("Copied.")
    assert page.evaluate("navigator.clipboard.readText()") == "فِي عَمَّانْ."


@pytest.mark.parametrize(("encoding", "bom"), [("cp1256", ""), ("utf-16", "\ufeff")])
def test_a_file_keeps_its_structure(page, encoding, bom):
    text = f"1\r\n00:00:01,000 --> 00:00:02,000\r\n<i>{SCHOOL}</i>\r\n\r\n"
    open_file(page, "film.srt", text.encode(encoding))
    wait_until_read(page)
    for style in ("full", "speech"):
        expected = bom + Diacritizer().diacritize(text, style=style)
        assert download(page, style) == (f"film.{style}.srt", expected)


def test_markup_in_a_text_or_a_file_name_is_shown_as_text(page):
    text = f"😀 <b>{SCHOOL}</b> <img src=picture.png> &amp; نعم"
    open_file(page, "<b>name.txt", text.encode())
    wait_until_read(page)
    assert page.text_content("#paper") == Diacritizer().diacritize(text)
    expect(page.locator("#name")).to_have_text("<b>name.txt")
    expect(page.locator("b, #paper img")).to_have_count(0)


def test_a_bad_text_is_explained_and_costs_no_work(page):
    paste(page, SCHOOL)
    choose(page, 1, "الْوَلَدَ")
    page.click("#new-text")
    for content, message in [
        (b"\x00\x01\x02" * 99, "a.txt is a binary file"),
        (b"English", "no Arabic word"),
        (b"a" * (3 << 20), "over the limit"),
    ]:
        open_file(page, "a.txt", content)
        expect(page.locator("#notice")).to_contain_text(message)
    page.fill("#text", DIRECTOR)
    with page.expect_event("dialog") as question:
        page.click("#vocalize", no_wait_after=True)
    question.value.dismiss()
    page.click("#back")
    expect(word(page, 1)).to_have_text("الْوَلَدَ")


def test_a_reload_keeps_the_work_and_its_undo_and_reads_nothing_again(page):
    paste(page, STORY)
    choose(page, 1, "الْوَلَدَ")
    shown, reads = page.text_content("#paper"), record_reads(page)
    page.reload()
    expect(page.locator(".offer.chosen .form")).to_have_text("الْوَلَدَ")
    assert (page.text_content("#paper"), reads) == (shown, [])
    press(page, "z")
    expect(word(page, 1)).to_have_text("الْوَلَدُ")


def test_a_second_tab_takes_the_review_over(page):
    paste(page, SCHOOL)
    second = page.context.new_page()
    second.goto(page.url)
    expect(page.locator("#elsewhere")).to_be_visible()
    choose(second, 1, "الْوَلَدَ")
    page.click("#continue-here")
    expect(word(page, 1)).to_have_text("الْوَلَدَ")


def test_work_outlasts_the_server_and_follows_its_new_lexicon(visit, serve, lexicon):
    server = serve()
    page = visit(server)
    paste(page, f"{SCHOOL}\nسلطنة عمان")
    press(page, "ArrowLeft ArrowLeft e")
    expect(page.locator("#typing")).to_be_visible()
    server.stop()
    press(page, "End a Enter")
    expect(page.locator("#notice")).to_contain_text("The server does not answer")
    lexicon.write_text("عَمَّان\n", encoding="utf-8")
    serve("--port", server.port)
    wait_until_read(page)
    page.reload()
    expect(word(page, 5)).to_contain_text("عَمَّان")
    expect(word(page, 1)).to_have_text("الْوَلَدَ")


def test_every_control_is_reached_by_tab(page):
    paste(page, STORY)
    press(page, "n ?")
    expect(page.locator("#keys")).to_be_visible()
    press(page, "Escape")
    reached = set()
    for _ in range(20):
        press(page, "Tab")
        reached.add(
            page.evaluate("document.activeElement.dataset.command ?? document.activeElement.id")
        )
    controls = "style copy download new-text language threshold undo next sheet accept type always"
    assert reached >= set(controls.split())


@pytest.mark.parametrize("locale", ["en-GB", "ar-EG"])
def test_it_works_by_touch_at_a_phones_width(visit, server, locale):
    phone = {"viewport": {"width": 340, "height": 640}, "has_touch": True, "is_mobile": True}
    page = visit(server, locale=locale, **phone)
    expect(page.locator("html")).to_have_attribute("lang", locale[:2])
    paste(page, STORY)
    word(page, 0).tap()
    expect(page.locator(".offer").first).to_be_in_viewport()
    for control in page.locator("button:visible, select, #threshold, .word.selected").all():
        expect(control).to_be_in_viewport(ratio=0.99)
    for control in ("[data-command=type]", "#marks button >> nth=1", "#typing .primary"):
        page.tap(control)
    expect(word(page, 0)).to_have_class(SETTLED)
    expect(word(page, 0)).to_contain_text("ذُ")
    assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_50000_words_are_reviewed_while_most_are_unread_and_a_reload_goes_on(page):
    lines = [f"{number} {SCHOOL} كتب علم في عمان ثم حمل.\n" for number in range(5000)]
    held, answered = [], []

    def answer_the_first_and_single_sentences(route):
        sentences = route.request.post_data_json["sentences"]
        if answered and len(sentences) > 1:
            held.append(route)
        else:
            answered.extend(sentence["text"] for sentence in sentences)
            route.continue_()

    page.route("**/page/read", answer_the_first_and_single_sentences)
    open_file(page, "book.txt", "".join(lines).encode())
    expect(word(page, 1)).to_have_text("الْوَلَدُ")
    expect(page.locator("#progress")).to_have_attribute("max", "50000")
    assert page.locator(".word").count() < 2000
    press(page, "ArrowRight 2")  # the last word of all
    expect(page.locator(".word.selected.settled")).to_be_in_viewport()

    reads = record_reads(page)
    page.reload()
    expect(page.locator(".word.selected.settled")).to_be_in_viewport()
    expect(page.locator(".offer.chosen")).to_be_visible()
    assert reads and not [text for text in reads if text in answered and text[0].isdigit()]
    assert page.text_content("#paper").startswith("0 ذَهَبَ الْوَلَدُ")
    page.unroute_all(behavior="ignoreErrors")
