import pytest


@pytest.fixture
def saved(cli, write):
    """Runs a file with this content into the folder `name`."""

    def saved(name, content, *flags, method="emep-11b/tier2"):
        cli("run", method, write(f"{name}.csv", content), *flags, "--out", name)
        return name

    return saved
