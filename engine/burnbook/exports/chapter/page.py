"""A chapter as one self-contained page."""

from base64 import b64encode
from pathlib import Path

from jinja2 import ChoiceLoader, PackageLoader, Template

from burnbook import markup
from burnbook.exports.chapter.blocks import Block, Chart
from burnbook.exports.chapter.drawing import picture


def template(name: str) -> Template:
    jinja = markup.environment()
    jinja.loader = ChoiceLoader([PackageLoader("burnbook.exports"), *filter(None, [jinja.loader])])
    return jinja.get_template(name)


def write_page(blocks: list[Block], target: Path) -> None:
    page = template("chapter.html").render(
        blocks=[(type(block).__name__, block) for block in blocks],
        encoded=_encoded,
        stylesheet=markup.stylesheet(),
    )
    target.write_text(page, encoding="utf-8", errors="replace")


def _encoded(chart: Chart) -> str:
    return b64encode(picture(chart.axis, tuple(chart.bars))).decode()
