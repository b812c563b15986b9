from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, path
from ninja import NinjaAPI
from ninja.openapi.schema import OpenAPISchema

from analyses.api import (
    analyses,
    conditions,
    decisions,
    docket,
    errors,
    fleets,
    large,
    monitoring,
    part2,
    submissions,
)
from analyses.api.auth import TokenAuth
from analyses.api.reference import Reference


class Api(NinjaAPI):
    @cache  # noqa: B019
    def _document(self, prefix: str) -> OpenAPISchema:
        return super().get_openapi_schema(path_prefix=prefix)

    def get_openapi_schema(
        self, *, path_prefix: str | None = None, path_params: dict[str, Any] | None = None
    ) -> OpenAPISchema:
        """Made once, as it takes most of a second and anyone may ask for it."""
        root = self.get_root_path(path_params or {})
        return self._document(root if path_prefix is None else path_prefix)


api = Api(
    title="TARAM API",
    version="1",
    description="Make a token on your profile page, or with `taram token USERNAME`.",
    auth=TokenAuth(),
    docs=Reference(),
    urls_namespace="api",
)
api.add_router("/analyses", analyses.router)
api.add_router("/conditions", conditions.router)
api.add_router("/docket", docket.router)
api.add_router("/fleets", fleets.router)
api.add_router("", submissions.router)
api.add_router("", part2.router)
api.add_router("/decisions", decisions.router)
api.add_router("", monitoring.router)
errors.install(api)

_patterns = api.urls[0]
# A token takes the place of the session here. The two documentation routes hold no data.
for pattern in _patterns:
    assert isinstance(pattern, URLPattern)
    pattern.callback = login_not_required(large.routed(api, str(pattern.pattern), pattern.callback))

urlpatterns = [path("", (_patterns, "ninja", "api"))]
