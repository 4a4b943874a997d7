"""One self-contained page."""

from base64 import b64encode
from collections.abc import Sequence
from datetime import date
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from weldk.core.messages import say, translate
from weldk.core.version import __version__
from weldk.display.figures import Picture
from weldk.display.outcome import Outcome, shown
from weldk.report.sections import TITLES, sections_of
from weldk.validation.check import FAIL, MISS
from weldk.validation.result import Validation, verdict_of


def _address(picture: Picture) -> str:
    kind, data = ("svg+xml", picture.svg) if picture.svg else ("png", picture.png)
    return f"data:image/{kind};base64,{b64encode(data).decode()}"


def report_html(outcome: Outcome, pictures: Sequence[Picture], language: str) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters |= {"say": lambda text: translate(text, language), "shown": shown, "address": _address}
    environment.tests["numeric_in"] = lambda column, table: table.is_numeric(column)
    template = environment.from_string((files("weldk.report") / "report.html.j2").read_text(encoding="utf-8"))
    return template.render(
        language=language,
        title=TITLES[type(outcome).__name__],
        name=getattr(getattr(outcome, "case", None), "name", ""),
        units=say("Lengths in mm, stresses in MPa, angles in degrees, K in MPa√m."),
        version=__version__,
        date=date.today().isoformat(),
        sections=sections_of(outcome, pictures),
        not_passed=(MISS, FAIL),
        verdict=verdict_of(outcome) if isinstance(outcome, Validation) else "",
    )
