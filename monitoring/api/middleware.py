from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

PREFIX = "/api/"


class WithoutCookies(MiddlewareMixin):
    """The API never meets a session, so a cookie opens nothing there and no CSRF check is needed."""

    def process_request(self, request: HttpRequest) -> None:
        if request.path_info.startswith(PREFIX):
            request.COOKIES = {}
