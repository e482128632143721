"""From a station's record to its design speeds, and the warnings that go with them."""

from windlib.site.analysis import analyse_site
from windlib.site.report import SiteReport

__all__ = ["SiteReport", "analyse_site"]
