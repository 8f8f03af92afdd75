"""Headers as people write them."""

import pandas as pd
import pytest

from tests.io.forms import as_csv, refusal
from tests.io.lists import hours, read

BODY = [["Depot", 48.2, 16.37, 0, 0, "06:00", "20:00"], ["Kiln", 48.25, 16.3, 7, 12, "09:15", "11:45"]]


def assert_is_the_list(instance):
    assert instance.names == ("Depot", "Kiln")
    assert instance.coordinates.tolist() == [[48.2, 16.37], [48.25, 16.3]]
    assert (instance.demands[1], instance.service_times[1], hours(instance)[1]) == (7, 12, [9.25, 11.75])
    assert (instance.warnings, instance.columns) == ((), {})


@pytest.mark.parametrize(
    "header",
    [
        "Empfänger;Breite;Laenge;Bruttogewicht;Entladezeit (Min.);Anlieferung ab;Anlieferung bis",
        "Firma;GPS-Breitengrad;GPS-Längengrad;Liefermenge;Standzeit;Früheste Ankunft;Späteste Ankunft",
        "Destinataire;Latitude;Longitude;Poids total;Durée de l'arrêt;Livraison au plus tôt;Au plus tard",
        "Cliente;Latitud;Longitud;Cantidad;Tiempo de descarga;Hora de apertura;Hora de cierre",
        "Nome do cliente;Latitude;Longitude;Quantidade;Tempo de atendimento;Início da janela;Fim da janela",
        "Klantnaam;Breedte;Lengte;Aantal;Stoptijd;Begintijd;Eindtijd",
        "Ragione sociale;Latitudine;Longitudine;Quantità;Tempo di scarico;Dalle;Alle",
        "shipToName;shipToLat;shipToLng;orderQty;dwellMinutes;twOpen;twClose",
        "STORENAME;DROP_LATITUDE;DROP_LONGITUDE;ORDER_WEIGHT_KG;UNLOADTIME;NOT_BEFORE;NOT_AFTER",
        "zz_name;zz_lat;zz_lon;zz_load;zz_service;zz_from;zz_to",
        "Clinic name;Clinic latitude;Clinic longitude;Load;Time on site;Time window (from);Time window (to)",
    ],
)
def test_a_header_in_other_words_reads_the_same(write, header):
    assert_is_the_list(read(write(as_csv([header.split(";"), *BODY], ";"))))


@pytest.mark.parametrize(
    "header",
    [
        "Name;Lat;Lon;Menge;Standzeit;Zeitfenster;\n;;;;;von;bis",
        "Name;Lat;Lon;Menge;Standzeit;Zeitfenster;Zeitfenster\nName;Lat;Lon;Menge;[min];von;bis",
        "Round 4\n;GPS;;Load;Unloading;Delivery;\nName;Lat;Lon;lbs;minutes;from;until",
        "Stop;GPS;GPS;Order;Service;Open;Open\nname;latitude;longitude;weight;time;from;to",
        "Name;Lat;Lon;Demand;Service;Earliest;Latest\n;°;°;(kg);(min);hh:mm;hh:mm",
        "Orders for Monday\nName;Lat;Lon;Demand;Service;From;To",
    ],
)
def test_a_header_over_two_rows_reads_the_same(write, header):
    assert_is_the_list(read(write(header + "\n" + as_csv(BODY, ";"))))


def test_a_data_frame_may_have_a_header_of_two_levels():
    upper = ["name", "place", "place", "load", "service", "window", "window"]
    lower = ["", "lat", "lon", "kg", "min", "from", "to"]
    assert_is_the_list(read(pd.DataFrame(BODY, columns=pd.MultiIndex.from_arrays([upper, lower]))))


def test_the_second_row_gives_the_unit_and_the_first_tells_pickup_from_delivery(write):
    text = ",Pickup,,Delivery,,Service\nName,Lat,Lon,Lat,Lon,s\nDepot,1,1,2,2,0\nKiln,1.1,1.1,2.1,2.2,90"
    instance = read(write(text))
    assert (instance.coordinates[1].tolist(), instance.service_times[1]) == ([2.1, 2.2], 1.5)
    assert "'Pickup Lat'" in instance.warnings[0]


def test_a_due_date_of_plain_numbers_is_the_end_of_a_window(write):
    text = "NODE NO.,XCord,YCord,READYTIME,DUE DATE\n0,5,5,0,900\n1,8,9,11,77"
    assert read(write(text)).time_windows.tolist() == [[0, 900], [11, 77]]


def test_a_stop_that_is_called_like_a_header_is_still_a_stop(write):
    stops, matrix = write("name\nStart\nEnd"), write(",Start,End\nStart,0,1\nEnd,1,0", "matrix.csv")
    assert read(stops, distances=matrix).names == ("Start", "End")


def test_a_list_without_coordinates_is_told_how_to_get_them(write):
    addresses = refusal(write("Kunde;Straße;PLZ\nLager;Ring 1;1010\nKiln;Ring 9;1020"), capacity=9)
    assert "geocoder" in addresses
    assert "--column" not in addresses
    unknown = refusal(write("name,Szerokość,Długość\nDepot,52.23,21.01\nKiln,52.25,21.04"), capacity=9)
    assert "--column 'lat=Szerokość' --column 'lon=Długość'" in unknown


def test_an_order_that_counts_along_each_route_names_no_stop(write):
    instance = read(write("x,y,Route,Order\n0,0,,\n1,4,1,1\n2,5,1,2\n4,1,2,1\n"))
    assert (instance.names, list(instance.columns)) == (None, ["Route", "Order"])
