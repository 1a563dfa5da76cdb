"""Text that is not Unicode. GBK and Windows-1252 are read where they alone make sense; the rest is refused.

A task has too few words for a detector to choose by. So spelling says which readings are possible, and the
detector may only object.
"""

import re
import unicodedata

_GBK, _WESTERN, _KOREAN = "gb18030", "cp1252", "cp949"
_OTHER_LATIN = ("cp1250", "cp1254")
_CODE_PAGES = (_GBK, _WESTERN, _KOREAN, "big5hkscs", "cp932", "cp1251", "cp1253", *_OTHER_LATIN)
_LARGEST_SAMPLE = 4096

# French, Portuguese, Catalan, Italian, Dutch, Nordic, and the letters that any name may mix.
# Icelandic's ð, ý and þ are left out: they are Turkish ğ, ı and ş.
_ALPHABETS = (
    "àâæçéèêëîïôœùûü", "áâãàçéêíóôõúü", "áéíñóúüàèòçï", "àèéìòù", "áéèëïóöü", "åäöæøéü",
    "àáâäåçéëíîñóôöúüßšž",
)  # fmt: skip
_ACCENTED = "À-ÖØ-öø-ÿŒœŠšŽž"
_SHORT_WORDS = (*"àáåèéóôøö", "çà")
# What may stand together outside ASCII: a sign alone, or a few letters or a unit within punctuation.
_WESTERN_RUN = re.compile(
    "[×÷ª§©€£·•‰¿¡´\xad]|[\xa0«“„‘’–—]{0,2}"
    f"(?:[¿¡]?[{_ACCENTED}]{{1,3}}|±?[¼½¾]?\xa0?µ?[°º]?)(?:[²³®™]|\xa0?»)?[\xa0”“’…–—]{{0,2}}"
)
_MISSPELT = re.compile(
    "|".join(
        (
            # Polish, Czech, Hungarian and Romanian letters.
            r"ñ(?![aeiouáéíóú])|õ(?!e)|œ(?!u|il)|(?<![oin])ù|[ìù][a-z]",
            r"\bè[a-z]|è[aeiouyáíé]|ê[aiouy]|û\b",
            rf"(?<=[a-ln-z{_ACCENTED}])³|³[a-z]|[a-z]º[a-z]|[£¼¾][a-z{_ACCENTED}]",
            # GBK's ±, × and °, and its characters after a capital.
            r"[\w%)][¿¡]|(?-i:[¿¡](?![A-ZÁÉÍÓÚ][a-zà-ÿ]))",
            r"(?-i:[a-zà-ÿ][À-ÖØ-Þ]|[A-ZÀ-Ö][À-ÖØ-Þ][à-ÿ]|[A-Z]{2}[à-ÿ]{2})",
        )
    ),
    re.IGNORECASE,
)
# Right in a Western word, but as likely in Windows-1250: Søren and Forlì, or Jiřina and Brně.
_SHARED_LETTER = re.compile(
    r"[ìøæûï]|(?<!u)ò|ã(?![oe])|ê(?!s\b|tre|me)|è(?![a-z]{1,2}es?\b|s\b)", re.IGNORECASE
)

_HANZI = "\u3400-\u9fff\uf900-\ufaff"
_INSIDE_A_WORD = re.compile(f"[A-Za-z][{_HANZI}][A-Za-z]|[{_HANZI}][a-z]")
# What Big5's commonest characters are in GBK: Cyrillic, kana, bopomofo and private use.
_NOT_CHINESE = re.compile("[\u0400-\u04ff\u3041-\u30fa\u3105-\u3129\ue000-\uf8ff]")
# Often a file's only Chinese, and no detector knows it: a common surname and a given name.
_CHINESE_NAME = re.compile(
    f"(?<![{_HANZI}])[王李张刘陈杨黄赵吴周徐孙马朱胡郭何林罗高郑梁谢宋唐许邓韩冯曹彭曾肖田董"
    "潘袁蔡蒋余于杜叶程魏苏吕丁任卢姚沈钟姜崔谭陆范汪廖石金韦贾夏付方邹熊白孟秦邱侯江尹薛闫段"
    "雷龙黎史陶贺毛郝顾龚邵万覃武钱戴严莫孔向常]"
    f"[{_HANZI}]{{1,2}}(?![{_HANZI}])"
)
# The syllables of Korean names and technical words: no doubled consonant, and one of seven endings or none.
_USUAL_HANGUL = re.compile(
    "(?:[^\u1100-\u11ff]|(?![\u1101\u1104\u1108\u110a\u110d\u110f])[\u1100-\u1112]"
    "(?![\u1164\u116b\u1170])[\u1161-\u1175][\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?)*"
)


def legacy_text(data: bytes) -> str | None:
    """None where it is in another code page, or could be read in two ways."""
    western, chinese = _decoded(data, _WESTERN), _decoded(data, _GBK)
    # Chinese has bytes above 127 in pairs. Where each stands alone, they are a Western °, µ or é.
    if chinese and (_NOT_CHINESE.search(chinese) or not re.search(rb"[\x80-\xff]{2}", data)):
        chinese = None
    if western and _is_spelt_as_western(western):
        is_also_chinese = chinese and _is_simplified(chinese) and not _INSIDE_A_WORD.search(chinese)
        if is_also_chinese and "°C" not in western:
            return None
        return western if _is_likelier_western(data, western) else None
    return chinese if chinese and _is_likelier_chinese(data, chinese) else None


def _decoded(data: bytes, code_page: str) -> str | None:
    try:
        return data.decode(code_page)
    except UnicodeDecodeError:
        return None


def _is_spelt_as_western(text: str) -> bool:
    words = {word for word in re.findall(f"[a-z{_ACCENTED}]+", text.lower()) if not word.isascii()}
    return (
        all(map(_WESTERN_RUN.fullmatch, set(re.findall(r"[^\0-\x7f]+", text))))
        and all(map(_is_western_word, words))
        and not _MISSPELT.search(text)
    )


def _is_western_word(word: str) -> bool:
    if not re.search("[a-z]", word):
        return word in _SHORT_WORDS
    return any(_beyond_ascii(word) <= set(alphabet) for alphabet in _ALPHABETS)


def _is_simplified(text: str) -> bool:
    """Whether GB 2312 has it all: the core of GBK, without the traditional and rare characters."""
    return all(min(letter.encode(_GBK)) >= 0xA1 for letter in _beyond_ascii(text))


def _beyond_ascii(text: str) -> set[str]:
    return {letter for letter in set(text) if not letter.isascii()}


def _scores(data: bytes) -> dict[str, float]:
    # A file in UTF-8 need not wait for it to load.
    import chardet

    words = dict.fromkeys(word for word in re.split(rb'[\s",;=]+', data) if not word.isascii())
    sample = b" ".join(words)[:_LARGEST_SAMPLE]
    found = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=_CODE_PAGES, compat_names=False
    )
    return dict.fromkeys(_CODE_PAGES, 0.0) | {str(one["encoding"]): one["confidence"] for one in found}


def _is_likelier_western(data: bytes, text: str) -> bool:
    if not _SHARED_LETTER.search(text):
        return True
    scores = _scores(data)
    return all(scores[page] <= scores[_WESTERN] for page in _OTHER_LATIN if _decoded(data, page) != text)


def _is_likelier_chinese(data: bytes, text: str) -> bool:
    count = len(set(re.findall(f"[{_HANZI}]", text)))
    is_simplified = _is_simplified(text)
    # Accented letters inside Latin words make a character here and there, and never one that stands free.
    letter = "[a-z]" if is_simplified else "[A-Za-z]"
    if count and re.sub(rf"(?<={letter})[^\0-\x7f]|[^\0-\x7f](?=[a-z])", "", text).isascii():
        return False
    if (is_simplified and count < 2) or (count < 7 and _CHINESE_NAME.search(text)):
        return True
    scores = _scores(data)
    # How many times likelier another code page must be. Two characters tell the detector little.
    doubt = dict.fromkeys(_CODE_PAGES, 1 if not is_simplified else 3 if count == 2 else 1.5)
    # Korean has the very bytes of GB 2312, but is written in hangul alone.
    korean = _decoded(data, "euc_kr")
    if not korean or re.search(f"[{_HANZI}]", korean):
        del doubt[_KOREAN]
    elif _USUAL_HANGUL.fullmatch(unicodedata.normalize("NFD", "".join(_beyond_ascii(korean)))):
        doubt[_KOREAN] = 0.6 if count == 3 else 1
    return all(scores[page] <= times * scores[_GBK] for page, times in doubt.items())
