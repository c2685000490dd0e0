import base64
import json
import socket
from urllib.parse import urlsplit

import httpx
import pytest

from cubage.study import starter
from cubage.web.guards import MAX_REQUEST_BYTES

JSON = {"content-type": "application/json"}


@pytest.mark.parametrize("path", ["", "api/start", "static/main.js"])
@pytest.mark.parametrize(
    "host", ["other.invalid", "localhost.other.invalid", "other.invalid@localhost", "[", "0.0.0.0"]
)
def test_a_foreign_host_header_is_refused(api, url, path, host):
    assert api.get(url + path, headers={"host": host}).status_code == 403


@pytest.mark.parametrize("host", ["localhost:9000", "LOCALHOST", "127.0.0.1", "[::1]:9000"])
def test_every_name_of_loopback_is_accepted_on_any_forwarded_port(api, host):
    headers = {"host": host, "origin": f"http://{host}"}
    assert api.get("health", headers=headers).status_code == 200


@pytest.mark.parametrize("origin", ["http://other.invalid", "null", "http://127.0.0.1:1", ""])
def test_a_foreign_origin_header_is_refused(api, origin):
    reply = api.post("study/solve", json={"text": starter("cuboid")}, headers={"origin": origin})
    assert reply.status_code == 403
    assert "other sites" in reply.json()["errors"][0]["message"]


def test_the_page_may_load_nothing_from_elsewhere(api, url):
    assert api.get(url).headers["content-security-policy"].startswith("default-src 'self';")
    assert api.get(f"{url}docs").status_code == api.get(f"{url}redoc").status_code == 404


def test_a_body_that_is_said_to_be_too_large_is_refused_unread(url):
    address = urlsplit(url)
    head = f"POST /api/open HTTP/1.1\r\nHost: localhost\r\nContent-Length: {10**10}\r\n\r\n"
    with socket.create_connection((address.hostname, address.port)) as connection:
        connection.sendall(head.encode())
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_a_body_in_chunks_is_counted_as_it_comes(url):
    chunks = (b" " * 2**20 for _ in range(MAX_REQUEST_BYTES // 2**20 + 1))
    reply = httpx.post(f"{url}api/open", content=chunks, headers=JSON, trust_env=False)
    assert reply.status_code == 413
    assert "limit of 8 MB" in reply.text


@pytest.mark.parametrize("route", ["solve", "report.csv"])
@pytest.mark.parametrize("key", ["price_list", "Price List"])
def test_a_price_list_that_a_request_names_is_not_read(api, tmp_path, route, key):
    sheet = tmp_path / "prices.csv"
    sheet.write_text("item,rate\nfloor,123456\n")
    in_text = {"text": f"{json.dumps(key)} = {json.dumps(str(sheet))}\n{starter('cuboid')}"}
    in_set = {"text": starter("cuboid"), "set": {key: str(sheet)}}
    for body in (in_text, in_set):
        reply = api.post(f"study/{route}", json=body)
        assert reply.status_code == 422
        assert reply.json()["errors"][0]["place"] == "price_list"


def test_opening_a_study_does_not_read_its_price_list(api, tmp_path):
    sheet = tmp_path / "prices.csv"
    sheet.write_text("item,rate\nfloor,123456\n")
    text = f"price_list = {json.dumps(str(sheet))}\n{starter('cuboid')}"
    opened = api.post("open", json={"content": base64.b64encode(text.encode()).decode()}).json()
    assert (opened["text"], opened["set"]) == (text, {})


def test_a_table_that_a_model_names_is_not_read(api, tmp_path):
    sheet = tmp_path / "items.csv"
    sheet.write_text("name,worth\nprivate,123456\n")
    model = {
        "maximize": "x",
        "variables": {"x": [0, 1]},
        "collections": {"items": {"file": str(sheet)}},
    }
    reply = api.post("model/solve", json={"text": json.dumps(model)})
    assert reply.status_code == 422
    assert reply.json()["errors"][0]["place"].startswith("collections.items")
    assert "private" not in reply.text


def test_only_the_pages_own_files_are_served(api, url):
    assert api.get(f"{url}static/main.js").status_code == 200
    assert api.get(f"{url}static/%2e%2e/app.py").status_code == 404
