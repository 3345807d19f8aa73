"""One colour per arm and per mark, the same in every table, chart, diagram and format."""

INK = "#1c2530"
POOLED = "#55657a"
GRID = "#e3e7ec"
MARKS = {"Open": "#1b6b4a", "Closed": "#8f1d21", "Dummy": "#5b3f94", "Final": "#1f4e79"}
"""The style sheet cannot import these, so a test holds it to them."""

# Okabe and Ito's colours, which people with the usual colour blindnesses can tell apart. Their yellow is too pale for
# a line on white, so Tol's indigo and olive follow instead.
ARMS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#999933")


def colour(arm: int | None) -> str:
    return POOLED if arm is None else ARMS[arm % len(ARMS)]


def tint(arm: int | None, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour(arm)[1:])
    return f"rgba({red},{green},{blue},{opacity})"
