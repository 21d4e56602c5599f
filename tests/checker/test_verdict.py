"""`verify`, from Python."""

import pickle

from covercert import solve
from covercheck import verify

TRIANGLE = {"costs": [2, 3, 4], "edges": [[0, 1], [0, 2], [1, 2]]}


def test_verify_takes_a_path_bytes_or_parsed_json(write, tmp_path):
    result = pickle.loads(pickle.dumps(solve(write(TRIANGLE))))
    result.save(tmp_path / "cert")
    verdicts = [
        verify(write(TRIANGLE), c) for c in (tmp_path / "cert", result.data, result.certificate)
    ]
    assert verdicts[0] == verdicts[1] == verdicts[2]
    assert verify(result.instance, result.data, max_ratio=1).checks[-1] == "max ratio"
