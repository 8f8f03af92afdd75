"""Invented stops under the headers that shops, ERP systems and delivery tools export."""

import pytest

from tests.io.lists import hours, read

EXPORTS = {
    "web shop": """\
Name,Financial Status,Accepts Marketing,Subtotal,Shipping,Taxes,Total,Lineitem quantity,Slot,Shipping Lat,Shipping Lng
Depot,,,,,,,,,43.6,-79.3
#71,paid,yes,42.50,5.00,6.18,53.68,2,Morning (9-11),43.7,-79.4
#72,pending,no,21.25,0.00,3.18,24.43,3,Afternoon (1-4),43.5,-79.2
""",
    "courier app": """\
Recipient_Name,Notification,Proof of delivery,completeAfter,completeBefore,Quantity,geo
Warehouse,,,,,,"lat: 43.6, lng: -79.3"
Ida,TRUE,yes,05/13/2031 9:00,05/13/2031 11:00,2,"lat: 43.7, lng: -79.4"
Jon,FALSE,no,05/13/2031 13:00,05/13/2031 16:00,3,"lat: 43.5, lng: -79.2"
""",
    "French ERP": """\
N° BL;Raison sociale;CP;Digicode;Latitude (N);Longitude (W);Poids;Unité;Créneau;Montant HT
;Dépôt;69007;;43,6;79,3;;;;
451;Chez Ida;69003;12;43,7;79,4;2;kg;mardi 9h-11h;120,50
452;Chez Jon;69001;458;43,5;79,2;3;KG;mardi 13h-16h;80,00
Moyenne;;;;;;2,5;;;100,25
Page 1 sur 1
""",
    "database": """\
customer|lat|lon|qty|deliver_from|deliver_by
--------|---|---|---|------------|----------
Depot|43.6|-79.3|0|NULL|NULL
Ida|43.7|-79.4|2|47000.375|47000.4583333333
Jon|43.5|-79.2|3|47000.5416666667|47000.6666666667
""",
    "GIS": """\
OBJECTID,Name,Lat,NS,Lon,EW,DeliveryQuantities,TimeWindowStart1,TimeWindowEnd1
1,Depot,43.6,N,79.3,W,,,
2,Ida,43.7,N,79.4,W,2,0 days 09:00:00,0 days 11:00:00
3,Jon,43.5,N,79.2,W,3,0 days 13:00:00,0 days 16:00:00
4,Depot (return),43.6,N,79.3,W,0,,
""",
}


@pytest.mark.parametrize("tool", EXPORTS)
def test_an_export_gives_its_stops_and_no_warning_of_a_column(write, tool):
    instance = read(write(EXPORTS[tool]), capacity=20)
    assert instance.coordinates.tolist() == [[43.6, -79.3], [43.7, -79.4], [43.5, -79.2]]
    assert (instance.demands.tolist(), hours(instance)[1:]) == ([0, 2, 3], [[9, 11], [13, 16]])
    assert [warning for warning in instance.warnings if "is left out" not in warning] == []
