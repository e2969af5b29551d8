"""What the readers' notes say of how many items a pile holds, and what they say instead once every pile is single."""

ANY_NUMBER = "piles are endless, so any number may be taken"
NOT_ZERO_ONE = "Piles here are endless, so the best haul may be higher. --single gives one of each."
_IF_SINGLE = {
    ANY_NUMBER: "every pile is single, so one of each may be taken",
    NOT_ZERO_ONE: "Piles here are single too, and the best haul is worked out afresh.",
}


def for_single_piles(note: str) -> str:
    for endless, single in _IF_SINGLE.items():
        if endless in note:
            return note.replace(endless, single)
    return note
