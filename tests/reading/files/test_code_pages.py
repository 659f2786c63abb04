"""Text in a legacy code page is read rightly, or there is a question."""

import pytest

from pacha.errors import InputError
from pacha.reading.files.source import Source
from pacha.reading.options import Options

NAMES = {
    "cp1252": "Hélène Lefèvre,João Gonçalves,Søren Kjær,Begoña Muñoz,Jürgen Weiß,Niccolò Foà,Åsa Lindström,Zoë O’Neil",
    "mac_roman": "Hélène Lefèvre,Jürgen Müller,Begoña Muñoz,François Côté",
    "cp1250": "Jiří Dvořák,Łukasz Wiśniewski,Erdős Győző,Ivana Kovačević,Ştefan Mureşan,Szűcs Gergő",
    "cp1257": "Žydrūnas Šimkus,Eglė Petrauskaitė,Jānis Bērziņš,Līga Kalniņa",
    "cp1254": "Ayşe Yılmaz,Çağla Doğan,İbrahim Şahin",
    "cp1251": "Мария Иванова,Дуб,Олексій Ґудзь,Пётр,ИВАНОВ",
    "koi8_r": "Мария Иванова,Большая комната,Пётр Соколов",
    "cp1253": "Γιώργος,Ελένη Παπαδάκη,Νίκος",
    "cp1255": "דוד כהן,מרים לוי,אברהם",
    "cp1256": "محمد علي,فاطمة,خالد",
    "cp874": "สมชาย ใจดี,ห้องเรียน",
    "gbk": "王小明,张海燕,张东,机器人项目,李娜",
    "cp950": "陳怡君,林志豪,機器人",
    "cp932": "山田たろう,佐藤花子,ロボット工学",
    "cp949": "김민준,이서연,로봇 공학",
}


def file_of(names, encoding):
    return Source("a.csv", "".join(f"{name},1\n" for name in ["Name", *names]).encode(encoding))


def names_in(source, *beside, **options):
    return source.tables(Options(**options), beside)[0].column(0)[1:]


def question(source):
    with pytest.raises(InputError) as error:
        names_in(source)
    return error.value.problems[0].ask


@pytest.mark.parametrize("encoding", NAMES)
def test_a_few_names_are_enough(encoding):
    names = NAMES[encoding].split(",")
    assert names_in(file_of(names, encoding)) == names


@pytest.mark.parametrize("encoding", NAMES)
def test_one_name_is_read_rightly_or_offered(encoding):
    for name in NAMES[encoding].split(","):
        source = file_of([name], encoding)
        try:
            assert names_in(source) == [name]
        except InputError as error:
            assert encoding != "cp1252"
            assert [name] in [names_in(source, **dict(offer.settings)) for offer in error.problems[0].ask.offers]


def test_a_close_call_shows_each_reading():
    ask = question(file_of(["Tőnu"], "cp1250"))
    assert ask.answers == tuple(dict(offer.settings)["encoding"] for offer in ask.offers)
    shown = {(offer.label, offer.flags, *offer.preview) for offer in ask.offers}
    assert ("Central European (cp1250)", "--encoding cp1250", "Tőnu") in shown
    assert ("Western European (cp1252)", "--encoding cp1252", "Tõnu") in shown


@pytest.mark.parametrize(("names", "encoding"), [(["Tőnu"], "utf-8"), (["Jiří Dvořák", "Łukasz Wiśniewski"], "cp1250")])
def test_another_file_settles_a_close_call(names, encoding):
    assert names_in(file_of(["Tőnu"], "cp1250"), file_of(names, encoding)) == ["Tőnu"]


def test_two_files_may_differ_in_their_code_pages():
    assert names_in(file_of(["Hélène"], "cp1252"), file_of(NAMES["cp1251"].split(","), "cp1251")) == ["Hélène"]


def test_a_telling_letter_late_in_a_long_file():
    names = ["Müller"] * 80_000 + ["Łukasz Wiśniewski", "Michał Żak"]
    assert names_in(file_of(names, "cp1250"))[-2:] == names[-2:]


def test_a_stray_byte_in_utf8_of_any_script():
    content = "Name,1\nМария Иванова,1\n".encode() + "Zoë,1\n".encode("cp1252")
    assert names_in(Source("a.csv", content)) == ["Мария Иванова", "Zoë"]
