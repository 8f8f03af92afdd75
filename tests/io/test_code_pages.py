from itertools import combinations

import pytest

from spr.io.text import decode

PLACES = {
    "cp1250": [
        "Plzeň Přerov Třebíč Kroměříž Děčín Havířov Budějovice Průhonice",
        "Łódź Gdańsk Poznań Częstochowa Świnoujście Elbląg Rzeszów",
        "Trenčín Piešťany Levoča Šaľa Ružomberok Topoľčany",
        "Győr Gödöllő Hódmezővásárhely Nagykőrös Pécs Fűzfő",
        "Čakovec Đakovo Poreč Varaždin Metković Kočevje",
        "Iaşi Brăila Constanţa Timişoara Bacău Târgovişte",
    ],
    "cp1254": ["İzmir Şişli Kadıköy Muğla Eskişehir Diyarbakır Çankırı Beyoğlu"],
    "cp1257": [
        "Klaipėda Šiauliai Panevėžys Marijampolė Telšiai Mažeikiai",
        "Rīga Liepāja Jūrmala Cēsis Ķekava Rēzekne",
    ],
    "cp1252": [
        "Sète Besançon Châteauroux Nîmes Angoulême Noël Haÿ Bœuf Liège",
        "Forlì Cefalù Nardò Caffè Città Niccolò",
        "Logroño Coruña Málaga Cáceres Ñandú Peñíscola",
        "São Guimarães Camões Bragança Pêra Covilhã",
        "Tromsø Næstved Århus Køge Bodø Værløse Ålesund",
        "Mataró Gavà Sarrià València Òdena Lluçà",
        "Hafnarfjörður Þórshöfn Garðabær Reykjavík Mývatn",
        "Jõhvi Võru Pärnu Põlva Türi",
        "Köln Gießen België Västerås m³ Nº £20",
    ],
}


def misread(names, code_page):
    text = "name;x\n" + "".join(f"{name};1\n" for name in names)
    return decode(text.encode(code_page), "stops").text != text


@pytest.mark.parametrize(("page", "places"), [(page, row) for page, rows in PLACES.items() for row in rows])
def test_any_three_names_of_a_language_tell_its_code_page(page, places):
    assert [names for names in combinations(places.split(), 3) if misread(names, page)] == []


@pytest.mark.parametrize("name", ["Plzeň", "PLZEŇ", "Dvořák", "Kučera", "Wrocław", "Győr", "Toruń"])
def test_one_central_european_name_is_often_enough(name):
    assert not misread([name], "cp1250")


def test_western_names_stay_western_alone_and_mixed():
    names = " ".join(PLACES["cp1252"]).split()
    # One Icelandic word can be a good Turkish or Croatian one too.
    assert [name for name in names if misread([name], "cp1252") and not {"ð", "ý"} & set(name)] == []
    assert not misread(names, "cp1252")
