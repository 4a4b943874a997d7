"""The app's server, with no browser."""

import io
import socket
from pathlib import Path

import pytest

import weldk
from weldk.app.form import fields_in
from weldk.app.server import _listening, application
from weldk.case.schema import known_keys

OURS = {"X-Weldk": "1"}
EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def client():
    with application() as app:
        yield app.test_client()


def ask(client, path, **question):
    return client.post(f"/api/{path}", json=question, headers=OURS)


def send(client, files):
    data = {"files": [(io.BytesIO(content), name) for name, content in files.items()]}
    return client.post("/api/uploads", data=data, headers=OURS).json["upload"]


def test_the_form_has_every_key_in_words():
    fields = fields_in("ja")
    assert {field["key"] for field in fields} == set(known_keys(weldk.Case)) - {"name", "joint.preset"}
    assert [field["key"] for field in fields if field["label"].isascii() or field["section"].isascii()] == []
    assert [field["key"] for field in fields if field["kind"] == "text" and not field["choices"]] == []


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["found_crack", "inspected_crack", "web_gusset", "cracked_t25l4", "weld_scatter"])
def test_a_case_that_is_opened_and_saved_is_the_same(client, tmp_path, name):
    files = {path.name: path.read_bytes() for path in (EXAMPLES / f"{name}.toml", *EXAMPLES.glob("*.csv"))}
    opened = ask(client, "open", upload=send(client, files)).json
    (tmp_path / "case.toml").write_bytes(ask(client, "save", **opened).data)
    assert weldk.load_case(tmp_path / "case.toml") == weldk.load_case(EXAMPLES / f"{name}.toml")
    assert ("[sweep" in (tmp_path / "case.toml").read_text(encoding="utf-8")) == (name == "weld_scatter")


def test_texts_become_lists_points_and_flags(client, tmp_path):
    values = client.get("/api/form").json["presets"]["T9L2"] | {"name": '橋 "A"\\', "crack.front": "[0, 3], [5, 0]"}
    values |= {"residual.depth": "0, 9", "residual.stress": "[100, -50]"}
    (tmp_path / "case.toml").write_bytes(ask(client, "save", values=values).data)
    case = weldk.load_case(tmp_path / "case.toml")
    assert (case.name, case.crack.depth, case.residual.stress) == ('橋 "A"\\', 3, (100, -50))
    assert case.joint == weldk.preset("T9L2").joint


@pytest.mark.parametrize("line", ["[service]\nhistogram = '{}'", "[residual]\nfile = '{}'", "[crack]\nfront = '{}'"])
def test_a_case_reads_no_file_that_was_not_sent(client, saved, line):
    secret = saved("range [MPa],count\n50,10\n", name="secret.csv")
    for name in (secret, secret.with_name("*.csv"), f"../../../..{secret}"):
        text = '[joint]\npreset = "T25L4"\n' + line.format(name)
        answer = ask(client, "open", upload=send(client, {"case.toml": text.encode()}))
        assert answer.status_code == 400 and "weldk-" not in answer.json["error"]
        assert "choose that file" in answer.json["error"] or "cannot read *.csv" in answer.json["error"]
    typed = client.get("/api/form").json["presets"]["T25L4"] | {"service.histogram": str(secret)}
    assert "not a known key" in ask(client, "live", values=typed).json["error"]


def test_an_upload_stays_in_its_folder(client):
    data = {"files": [(io.BytesIO(b"1"), name) for name in ("../../a.csv", "..", "NUL.txt")]}
    assert client.post("/api/uploads", data=data, headers=OURS).json["names"] == ["_", "_NUL.txt", "a.csv"]


@pytest.mark.parametrize(
    "headers",
    [
        {},
        OURS | {"Origin": "http://other.example"},
        OURS | {"Origin": "http://localhost:1"},
        OURS | {"Host": "other.example"},
        OURS | {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_another_sites_page_is_refused(client, headers):
    assert client.post("/api/save", json={}, headers=OURS).status_code == 200
    assert client.post("/api/save", json={}, headers=headers).status_code == 403


def test_it_listens_on_loopback_and_names_a_port_that_is_taken():
    with _listening(0) as listener:
        host, port = listener.getsockname()
        assert (host, listener.family) == ("127.0.0.1", socket.AF_INET)
        with pytest.raises(weldk.InputError, match=f"port {port}"):
            _listening(port)


def test_the_limits_hold(client):
    too_long = ask(client, "open", upload=send(client, {"case.toml": b"#" * 6 * 2**20}))
    assert too_long.json["error"].startswith("case.toml is larger than the limit of 5 MB")
    assert "limit of 5 MB" in ask(client, "live", values={"name": "x" * 6 * 2**20}).json["error"]
    assert ask(client, "live", values=[1]).status_code == 400


def test_an_error_names_its_field(client):
    values = client.get("/api/form").json["presets"]["T25L4"]
    for key, text in (("joint.plate_width", "wide"), ("weld.leg_plate", ""), ("crack.half_length", "900")):
        assert ask(client, "live", values=values | {key: text}).json["key"] == key


def test_a_record_means_the_same_after_the_server_has_restarted(client, tmp_path):
    values = client.get("/api/form").json["presets"]["T25L4"]
    upload = send(client, {"gauge.csv": "strain [με]\n0\n500\n0\n".encode()})
    read = ask(client, "record", upload=upload, kind="history", options={"scale": "0.5"}, values=values).json
    question = {"values": values | read["values"] | {"material.modulus": "210000"}, "origin": read["origin"]}
    with application() as restarted:
        for server in (client, restarted.test_client()):
            (tmp_path / "case.toml").write_bytes(ask(server, "save", **question).data)
            assert weldk.load_case(tmp_path / "case.toml").service.ranges == pytest.approx([500e-6 * 0.5 * 210_000])
