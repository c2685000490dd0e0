import pytest

from cubage.errors import InputError
from cubage.files.writing import replacing, write_file


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "report.txt"
    write_file(path, "old")
    with pytest.raises(ZeroDivisionError), replacing(path) as draft:
        draft.write_text(str(1 / 0))
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("report.txt", "old")]


def test_an_input_is_never_overwritten_under_any_name(tmp_path):
    write_file(tmp_path / "site.toml", "precious")
    (tmp_path / "link.toml").hardlink_to(tmp_path / "site.toml")
    with pytest.raises(InputError, match="input file"):
        write_file(tmp_path / "link.toml", "", inputs=[tmp_path / "site.toml"])


@pytest.mark.parametrize(
    ("name", "words"), [("", "not a plain file"), ("no/such", "cannot be written")]
)
def test_a_place_that_takes_no_file_is_named(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        write_file(tmp_path / name, "text")
