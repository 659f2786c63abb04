"""The languages written in each legacy code page, and how they use their letters."""

from typing import NamedTuple


class Language(NamedTuple):
    letters: str
    """Those beyond ASCII, roughly the commonest first. For Chinese, Japanese and Korean, some common characters."""
    rarity: float = 0
    """In bits: how much less often its files are met than those of the page's main language."""
    free: str = ""
    """The letters that it uses in other places than `PLACES` gives."""
    standard: str = ""
    """For Chinese, Japanese and Korean: the codec whose first level holds the characters in everyday use."""


class Page(NamedTuple):
    label: str
    rarity: float
    """In bits, against Windows-1252."""
    languages: tuple[Language, ...]


_WESTERN = (
    Language("éèçëàêôïîâûùœü"),  # French
    Language("üöäßé"),  # German
    Language("íáéóñúü"),  # Spanish
    Language("ãçáéíêâóôúõà"),  # Portuguese
    Language("àòèùìé"),  # Italian
    Language("ëéïöüèá"),  # Dutch
    Language("äöåéüš"),  # Swedish and Finnish
    Language("øæåéü"),  # Danish and Norwegian
    Language("àíéóèòçúïü", 2, "àòç"),  # Catalan
    Language("áðíóúéöþæý", 6),  # Icelandic
)
_ESTONIAN = Language("äõüöšž", 4, "õ")
_ALBANIAN = Language("ëç", 6, "ëç")
_CENTRAL = (
    Language("łęąóżśńćź"),  # Polish
    Language("áíěéřčšýžůňúťďó"),  # Czech
    Language("áíčšéýžúľťňôóďäĺŕ", 1, "ô"),  # Slovak
    Language("áéóöőíüúű"),  # Hungarian
    Language("ćčšžđ"),  # Croatian, Serbian and Slovene
    Language("ăşţîâ", 0, "îâ"),  # Romanian
    Language("üöäß", 1),  # German
)
_BALTIC = (
    Language("ėšūčžųąįę"),  # Lithuanian
    Language("āēīšņūļžčķģ"),  # Latvian
    _ESTONIAN._replace(rarity=1),
)
_CYRILLIC = (
    Language("оаеинрвтслкмдпуяыгьбзйчхжшюцфщэёъ"),  # Russian
    Language("оаниівреткслмдупяйьгзбчхцшжюєїщфґ", 1),  # Ukrainian
    Language("аоеинтрвслкдпмзяъгубчйцжшхщфюь", 2, "ъ"),  # Bulgarian
    Language("аиоенрствклјдмупзгбчћшцњжљхфђџѓќѕ", 3),  # Serbian and Macedonian
    Language("анірыклвеосутдмяпўзцчгбйьшхэжюёф", 4),  # Belarusian
)
_TURKISH = Language("ıüşçöğİâîû", 0, "çâîû")
_GREEK = Language("αοιετνρηςσλκπμυάίόέγδήωύχθφβώξζψϊΐϋ")
_HEBREW = Language("יוהלראמנבתשדםןקחעכפסגטזצךףץ")
_ARABIC = Language("اليمرنودبةعهتسحفقکكجیأصشطخزىضغإثذئءپگچآظؤژ")
_THAI = Language("านรอกเงมัยวิล่ส้ดทีตะปบ์คหพแชขจุใ็ไูศืโึธณถำภผษซญฐฟฉฑฤฝฎฏฒฆฬๆฮ๊๋ฯฌ")
_SIMPLIFIED = Language(
    "的一是不了人在有中大为上个国我以要他时来用们生到作地于出就分对成会可主发年动同工也能下过子说产种面而方后多定行学法所"
    "民得经十三进等部度家电力里水化高自二理小物现实加量体制机当使点业本性好应开合因其然前外天政四日社义事平形相全表间与关"
    "各重新线内数正心明原利质气第向道变条结解问意建月公系军情者最立代通题程展五果料员位入常文总次品式活设管特件长老基资"
    "图山统知组计手期论运农指区强研西东南北术教师室房楼宿舍号班级课项目志愿选择容姓名称序额导网络智器科技艺语言史音美"
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林罗郑梁谢宋唐许韩冯邓曹彭伟芳娜秀英敏静丽磊洋勇艳杰娟涛超霞刚桂华玉红兰梅海云",
    standard="gb2312",
)
_TRADITIONAL = Language(
    _SIMPLIFIED.letters
    + "為個國時來們於對會發動過說產種後學經進電現實體機當點業應開義間與關線內數質氣變條結問軍題員總設長資圖統組計"
    "論運農區強東術師樓號級課項願選擇稱額導網藝語張劉陳楊黃趙吳孫馬羅鄭謝許韓馮鄧偉靜麗傑華蘭雲蔡怡君雅婷淑惠宏豪俊",
    standard="big5",
)
_JAPANESE = Language(
    "日一人年大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午百書先名川千水半男西電校語"
    "土木第希望氏定員番号室研究科部工情報理化文数会社田藤佐井野村鈴橋伊渡辺加吉松林清森池石太郎美花真香翔健直智裕",
    standard="euc_jp",
)
_KOREAN = Language(
    "이다의는에을하가고지한로기사서은도를대정리자수시인어있일아나구적부전해상제주과장성원소동학공보그스국화위연여"
    "김박최강조윤임오신권황안송류홍민준현영진우희호경미재예숙순철훈은혜선석태승름명번망택방실생교문회계산업물개발"
    "마르니크트라카프리네노드레루모바비타파포디브시아에코키티메베데야요말남북중한윤효슬빈규근동용종창형혁",
    standard="euc_kr",
)

PAGES = {
    "cp1252": Page("Western European", 0, (*_WESTERN, _ESTONIAN, _ALBANIAN)),
    "cp1250": Page("Central European", 4, _CENTRAL),
    "mac_roman": Page("Western European, Mac", 6, _WESTERN),
    "cp1251": Page("Cyrillic", 3, _CYRILLIC),
    "cp1254": Page("Turkish", 3, (_TURKISH,)),
    "cp1253": Page("Greek", 5, (_GREEK,)),
    "cp1257": Page("Baltic", 5, _BALTIC),
    "cp1255": Page("Hebrew", 5, (_HEBREW,)),
    "cp1256": Page("Arabic", 5, (_ARABIC,)),
    "cp850": Page("Western European, DOS", 9, _WESTERN),
    "cp874": Page("Thai", 5, (_THAI,)),
    "cp932": Page("Japanese", 4, (_JAPANESE,)),
    "gb18030": Page("Simplified Chinese", 3, (_SIMPLIFIED,)),
    "cp949": Page("Korean", 4, (_KOREAN,)),
    "cp950": Page("Traditional Chinese", 5, (_TRADITIONAL,)),
    "koi8_r": Page("Cyrillic, KOI8", 9, _CYRILLIC[:1]),
    "iso8859_2": Page("Central European, ISO", 9, _CENTRAL),
    "cp866": Page("Cyrillic, DOS", 8, _CYRILLIC[:1]),
}

VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœăąęěőůűıāēīūėįųаеёиоуыэюяіїєъαεηιουωάέήίόύώϊϋΐ"

_V = f"[{VOWELS}]"
_C = rf"[^\W{VOWELS}]"
_END = r"(?!\w)"
_THAI_BASE = "[ก-ฮ]"
_PLACES = {
    "àìòù": rf"(?<![aeo]).{_END}|(?<=o)ù|àu",
    "è": rf"(?<![aoei]).(?:{_C}|{_END})|(?<=i).[rmcgvts]|.ne",
    "ê": rf"(?<![aoi]).(?:[tmnclvpqsrx]|{_END})",
    "â": r"(?<![aeo]).(?:[tcnmglp]|[bv]r|qu)(?![sš]\b)",
    "î": ".[tnlmc](?![as]\\b)",
    "û": rf"(?<![aei]).(?:[trlnmc]|{_END})",
    "ô": rf".(?:{_C}|{_END})",
    "ëï": rf"(?<={_V}).",
    "ã": rf".[oe]|(?<=[mçuh]).s?{_END}",
    "õ": ".e",
    "ç": ".[aouãõáâóôú]",
    "ñ": rf"(?<={_V}).{_V}",
    "æ": rf"(?<!{_V}).(?:{_C}|is)",
    "øå": rf"(?<![{VOWELS.replace('y', '')}]).(?![aouáíýé])|øy",
    "äöüíó": rf"(?<!{_V}).|.(?!{_V})|(?<=[gq]u).|.[äö]",
    "á": rf"(?<![ae]).|.{_C}",
    "ă": ".(?![oe])",
    "œ": ".[ui]",
    "ßğйў": rf"(?<={_V}).|(?<!\w)[йў]",
    "ð": rf"(?<=[{VOWELS}rgf]).",
    "þ": rf"(?<!\w).[{VOWELS}rvj]|.[óö]",
    "ý": rf"(?<!{_V}).(?!{_V})",
    "ŕĺ": rf"(?<={_C}).{_C}",
    "ėīāē": rf"(?<!{_V}).",
    "ě": r"(?<=[bdfmnptv]).",
    "ůы": rf"(?<={_C}).",
    "ęą": rf"(?<={_C}).(?![aeiouynmv]|s\b)|(?<=i)[ęą]",
    "ń": rf"(?<={_V}).(?!{_V})",
    "śź": rf".(?!{_V})",
    "ć": ".(?![bdfghlprstz])",
    "ьъ": rf"(?<={_C}).",
    "ςםןךףץةى": rf"(?<=\w).{_END}",
    "σמנכצ": r".\w|(?<!\w).",
    "ัิีึืุู็": rf"(?<={_THAI_BASE}).",
    "่้๊๋์าำะ": r"(?<=[ก-ฮั-ู่-๋]).",
    "เแโใไ": rf".{_THAI_BASE}",
}
PLACES = {letter: pattern for letters, pattern in _PLACES.items() for letter in letters}
"""Where a letter belongs, as a pattern that matches at it in a word in lower case.

A wrong code page puts letters where no language has them: Czech č before a vowel comes out as è, for example.
"""
