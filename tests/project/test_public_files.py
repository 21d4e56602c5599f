"""The list of public files, their download from a server on the loopback, and the archive."""

import csv
import gzip
import hashlib
import lzma
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import optima
import public_files
from covercheck import InputError
from support import needs_data

SAMPLE = "scp41", "scpb2", "jazz", "vc-exact_005", "knapPI_2_5000_1000_1", "scp42-continuous-5pc"


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Serves two listed files. Yields the folder that it serves, and the download command."""
    served, requests = tmp_path / "served/owner/repo/abc", []
    served.mkdir(parents=True)
    with (tmp_path / "list.csv").open("w") as file:
        rows = [["file", "credit", "repository", "commit", "path", "sha256"]]
        for name, path in ("a/one.txt", "one #1.txt"), ("b/two.txt.gz", "two.txt"):
            (served / path).write_text(path)
            digest = hashlib.sha256(path.encode()).hexdigest()
            rows.append([name, "", "owner/repo", "abc", path, digest])
        csv.writer(file).writerows(rows)

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            requests.append(self.path)

    def download():
        requests.clear()
        public_files._main(["--server", f"http://127.0.0.1:{http.server_port}"])
        return len(requests)

    monkeypatch.setattr(public_files, "LIST", tmp_path / "list.csv")
    monkeypatch.setenv("COVERCERT_DATA", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path / "served")) as http:
        threading.Thread(target=http.serve_forever, args=[0.01]).start()
        yield served, download
        http.shutdown()


def test_only_what_is_missing_or_damaged_is_downloaded(server, tmp_path):
    _, download = server
    assert (download(), download()) == (2, 0)
    assert (tmp_path / "cache/a/one.txt").read_text() == "one #1.txt"
    (packed := tmp_path / "cache/b/two.txt.gz").write_bytes(packed.read_bytes()[:15])
    assert download() == 1
    assert gzip.decompress(packed.read_bytes()) == b"two.txt"


@pytest.mark.parametrize("cause", ["SHA-256 is not", "404"])
def test_a_wrong_file_is_not_kept_and_the_others_are(cause, server, tmp_path, capsys):
    served, download = server
    (served / "one #1.txt").write_text("changed")
    if cause == "404":
        (served / "one #1.txt").unlink()
    with pytest.raises(InputError, match="run this again"):
        download()
    assert cause in capsys.readouterr().err
    assert [path.name for path in (tmp_path / "cache").rglob("*.*")] == ["two.txt.gz"]


def test_the_default_folder_is_in_the_cache(monkeypatch, tmp_path):
    monkeypatch.delenv("COVERCERT_DATA", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert public_files.folder() == tmp_path.resolve() / "covercert"


@needs_data
def test_the_list_has_the_hashes_of_the_files():
    assert [e.file for e in public_files.listed() if not public_files.is_present(e)] == []


def test_the_archive_is_small_and_listed():
    listed, kept = optima.listed(), set(optima.ARCHIVE.iterdir())
    assert kept <= {optimum.certificate for optimum in listed}
    assert sum(path.stat().st_size for path in kept) <= 10**7
    assert {optimum.file for optimum in listed} <= {e.file for e in public_files.listed()}


@needs_data
def test_a_sample_of_the_archive_checks(capsys):
    assert optima._main([*SAMPLE, "scpnre1"]) == 0
    output = capsys.readouterr().out
    assert output.endswith(f"{len(SAMPLE)} verified, 0 rejected, 1 not checked\n")
    assert "scpnre1.txt.gz --gap 0" in output


@needs_data
def test_the_archive_rejects_another_value_and_a_weaker_proof(monkeypatch, tmp_path):
    optimum = next(optimum for optimum in optima.listed() if optimum.name == "scp41")
    assert optima.fault(replace(optimum, value="428")) == "it proves 429"
    text = lzma.decompress(optimum.certificate.read_bytes()).decode()
    monkeypatch.setattr(optima, "ARCHIVE", tmp_path)
    weaker = text.replace('"bound": "429"', '"bound": "428"').replace(
        '"ratio": "1"', '"ratio": "2"'
    )
    optimum.certificate.write_text(weaker)
    assert optima.fault(optimum).startswith("max ratio")
