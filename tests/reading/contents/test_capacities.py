"""The sheet of capacities."""

import pytest

from tests.reading.helpers import CHOICES, HOUSES, refusal, seats


@pytest.mark.parametrize(
    "houses",
    [
        "Oak,1\nElm,1200\nAsh,0\n",
        "1;Oak\n1200;Elm\n0;Ash\n",
        'Room,Beds\nOak,1\nElm,"1,200"\nAsh,0\n',
        "Room;Beds\nOak;1,0\nElm;1.200,0\nAsh;0,0\n",
        "Room,Beds\nOak,1.0E+00\nElm,1.2e3\nAsh,0e0\n",
        "Room,Beds\nOak,１\nElm,1 200\nAsh,0 beds\n",
        "No.,Title,Room,Min,Max\n1,North,Oak,0,1\n2,South,Elm,0,1200\n3,East,Ash,0,0\n",
        "Rooms 2027\nExported,2026\n\nYstafell,Lle\n(name),(count)\nOak,1\nElm,1200\n\nAsh,0\n,1201\n",
        "Oak,Elm,Ash\n1,1200,0\n",
        "Room,Max rent,Size (m2),Beds\nOak,400,12,1\nElm,500,30,1200\nAsh,450,9,0\n",
        "Room ID,Title,Number of students\n1,Oak,1\n2,Elm,1200\n,Subtotal,1201\n3,Ash,0\n",
        "Room,Beds\nOak,1\nElm,1200\nAsh,0\noak,1\nSumme,1201\n",
    ],
)
def test_capacities(houses):
    assert seats(houses) == {"Oak": 1, "Elm": 1200, "Ash": 0}


def test_a_last_house_whose_seats_happen_to_equal_the_rest_is_no_total():
    assert seats(HOUSES + "A,0\nB,0\nC,0\nYew,4\n")["Yew"] == 4


def test_a_capacity_that_can_be_read_in_two_ways():
    houses = "Room;Beds\nOak;1.000\nElm;2.000\nAsh;1.000\n"
    assert "--decimal" in refusal(CHOICES, houses)
    assert seats(houses, decimal="comma")["Elm"] == 2000
    assert seats(houses, decimal="point")["Elm"] == 2
