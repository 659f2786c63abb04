from pacha.text import natural, percent, reading_order


def test_names_sort_as_people_count():
    assert sorted(["room 10", "Room 2", "10", "9", "Room 2b"], key=natural) == [
        "9",
        "10",
        "Room 2",
        "Room 2b",
        "room 10",
    ]
    assert reading_order(["P1", "P10", "P2"]) == [0, 2, 1]
    assert reading_order(["Monday", "Tuesday", "Friday 13"]) == [0, 1, 2]


def test_a_percentage_says_all_and_none_only_when_that_is_so():
    assert [percent(share) for share in (0, 0.004, 0.5, 0.996, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]
