"""Lists as they are headed in each language."""

import pytest

from tests.lists.lists import carton, read

CASE = "A;38;29;21;7"
LISTS = {
    "it": "Codice articolo;Lunghezza cartone (cm);Larghezza cartone (cm);Altezza cartone (cm);"
    "Peso lordo (kg)",
    "nl": "Artikelnummer;Omdoos lengte (cm);Omdoos breedte (cm);Omdoos hoogte (cm);"
    "Brutogewicht omdoos (kg)",
    "pt": "Código do produto;Comprimento da embalagem (cm);Largura da embalagem (cm);"
    "Altura da embalagem (cm);Peso bruto (kg)",
    "pl": "Indeks;Długość opakowania zbiorczego w cm;Szerokość opakowania zbiorczego w cm;"
    "Wysokość opakowania zbiorczego w cm;Waga brutto kartonu [kg]",
    "zh": "货号;外箱长（厘米）;外箱宽(cm);外箱高cm;单箱毛重(KG)",
    "zh-Hant": "料號;長(公分);寬(公分);高(公分);毛重(公斤)",
}
CODE_PAGES = {"pl": "cp1250", "zh": "gbk", "zh-Hant": "cp950"}


@pytest.mark.parametrize("language", LISTS)
@pytest.mark.parametrize("is_unicode", [True, False])
def test_a_short_list_is_read_with_no_help(language, is_unicode):
    encoding = "utf-8" if is_unicode else CODE_PAGES.get(language, "cp1252")
    skus = read(f"{LISTS[language]}\n{CASE}".encode(encoding))
    assert (skus.items[0].sku, carton(skus).box[:3], carton(skus).weight) == (
        "A",
        (380, 290, 210),
        7,
    )
    assert skus.warnings == []


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("箱规(cm)", "38*29*21"),
        ("长宽高", "38*29*21厘米"),
        ("外箱尺寸", "高21厘米 长38厘米 宽29厘米"),
        ("Dimensões (A x L x C) cm", "21 x 29 x 38"),
        ("Dimensioni imballo LxPxH (cm)", "38x29x21"),
        ("Afmetingen doos (hxbxd) cm", "21x38x29"),
        ("Wymiary kartonu (wys. x szer. x gł.) cm", "21x38x29"),
    ],
)
def test_a_size_in_one_cell_has_its_height_where_the_words_say(heading, cell):
    skus = read(f"sku;{heading}\nA;{cell}")
    assert (carton(skus).box[:3], skus.warnings) == ((380, 290, 210), [])


@pytest.mark.parametrize(
    "headings",
    [
        "Misure cartone;Peso unitario;Pezzi per cartone",
        "Afmetingen omdoos;Gewicht per stuk;Aantal stuks per omdoos",
        "Medidas da caixa;Peso unitário;Peças por caixa",
        "Wymiary kartonu;Waga sztuki;Ilość sztuk w kartonie",
        "外箱尺寸;单品重量;装箱数量",
        "外箱规格;产品重量;装箱数",
    ],
)
def test_the_pieces_in_a_case_are_counted(headings):
    assert carton(read(f"{headings}\n380x290x210;0.5;14")).weight == 7


def test_a_chinese_list_has_its_pallets_size_and_its_total_left_out():
    content = "编号,外箱规格,托盘规格/cm,净重,毛重\n1,400*300*250,110*110*100,6,7\n合计,,,6,7"
    found = carton(read(content.encode("gbk")))
    assert (found.box[:3], found.weight, found.options) == ((400, 300, 250), 7, ())
