"""What the frame of every page needs to know."""

from django.conf import settings
from django.http import HttpRequest


def frame(request: HttpRequest) -> dict[str, object]:
    def reader_in_css() -> str:
        """Every character is escaped, so that a name cannot leave its string."""
        return "".join(f"\\{ord(character):06x}" for character in str(request.user))

    return {"demo": settings.DEMO, "sends_mail": settings.SENDS_MAIL, "reader_in_css": reader_in_css}
