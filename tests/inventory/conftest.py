import pytest

import burnbook


@pytest.fixture
def build(write):
    """Builds these sources, whose `files` are given by their illustrative content."""
    built = []

    def build(*sources, years=(2000, 2002), **keys):
        own = []
        for at, source in enumerate(sources):
            content = source["files"]
            name = str(write(f"{at}.csv", content)) if "\n" in content else content
            own.append({"name": f"s{at}", **source, "files": [name]})
        span = dict(zip(("from", "to"), years, strict=True))
        inventory = {"format": 1, "inventory": "test", "years": span, "sources": own, **keys}
        built.append(burnbook.build(inventory, f"build{len(built)}"))
        return built[-1]

    return build
