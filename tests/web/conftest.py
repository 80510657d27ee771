import json
from pathlib import Path

import pytest

from burnbook_web import create_app
from tests.helpers.web import FIRES, PACK, file


@pytest.fixture
def client():
    return create_app("workspace").test_client()


@pytest.fixture
def save_pack(client):
    def save(pack=PACK, version=None, status=200):
        response = client.put(
            f"/api/v1/packs/{pack['pack']}", json={"pack": pack, "version": version}
        )
        assert response.status_code == status, response.text
        return response.json

    return save


@pytest.fixture
def make_run(client):
    def make(name="first", content=FIRES, method="emep-11b/tier2-carbon", status=201, **options):
        options = json.dumps({"name": name, "method": method, **options})
        response = client.post("/api/v1/runs", data={"options": options, "file": file(content)})
        assert response.status_code == status, response.text
        assert str(Path.cwd()) not in response.text
        return response.json

    return make
