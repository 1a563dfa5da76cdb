"""Files that are not Unicode, with as little text to judge by as a task has."""

import pytest

from fieldcal import FieldcalError
from fieldcal._inputs.user_files import decode


def cases(texts):
    return [(page, text) for page, joined in texts.items() for text in joined.split("|")]


def in_a_file(text):
    return f'procedure = "online"\n[customer]\nname = "{text}"\n'


@pytest.mark.parametrize(
    ("code_page", "text"),
    cases(
        {
            "cp1252": "Serviço de Medição|AFERIÇÕES|Prüfgröße|Müller|Métrologie à Orléans|Thermomètre|"
            "España|Jyväskylä|Tromsø|Università|«Café»|"
            "±0.5 °C|20\xa0°C|±½°C|5 µA|m³/h|Nº 5|l’été|Ø 6 mm",
            "gbk": "张三|何丽|刘红飞|王堃|周鑫|锅炉|锅炉房|备注|校准点 标准|K型|A级|A相|1字|℃|°C|"
            "±0.5℃|０．５|0.5%×span|25Ω|热电阻Pt100|溫度計|华东计量测试中心",
        }
    ),
)
def test_western_and_chinese_text_is_read(code_page, text):
    assert decode(in_a_file(text).encode(code_page), "f") == in_a_file(text)


@pytest.mark.parametrize(
    ("code_page", "text"),
    cases(
        {
            "big5": "溫度|溫度校正實驗室|陳大文|量測中心",
            "shift_jis": "温度校正室|山田太郎|センサ|℃",
            "euc_kr": "홍길동|온도계|교정 실험실|한국교정연구소",
            "cp1250": "Plzeň|Dvořák|Łódź|Gdańsk|Győr|Kalibrační laboratoř|Błąd|Kovačić|Timişoara",
            "cp1251": "Иванов|Печь|Лаборатория поверки|№ 5",
            "cp1253": "Εργαστήριο",
            "cp1254": "Sıcaklık ölçümü",
            # Both a Finnish word, and Latin letters before a Chinese character.
            "cp1252": "Hyvää",
        }
    ),
)
def test_other_code_pages_are_refused(code_page, text):
    with pytest.raises(FieldcalError, match=r"f: .*save it as UTF-8"):
        decode(in_a_file(text).encode(code_page), "f")


def test_utf_8_with_one_western_byte_is_refused():
    with pytest.raises(FieldcalError, match="save it as UTF-8"):
        decode(in_a_file("Métrologie").encode() + "# 20 °C".encode("cp1252"), "f")
