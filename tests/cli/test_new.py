from click.testing import CliRunner

from cubage.cli.main import main
from cubage.study import list_structures, starter


def run(*arguments):
    return CliRunner().invoke(main, ["new", *map(str, arguments)])


def test_the_list_has_one_structure_a_line_with_its_name_first():
    assert [line.split()[0] for line in run("--list").output.splitlines()] == list(
        list_structures()
    )


def test_a_starter_is_written_once_and_never_over_a_file(tmp_path):
    file = tmp_path / "site.toml"
    assert run("silo", file).exit_code == 0
    again = run("tank", file)
    assert (again.exit_code, file.read_text("utf-8")) == (2, starter("silo"))
    assert "already exists" in again.output


def test_without_a_file_the_starter_is_printed():
    assert run("cone").output == starter("cone")


def test_an_unknown_structure_gets_the_nearest_name():
    assert "Did you mean 'pallet-warehouse'?" in run("pallet-warehous").output
