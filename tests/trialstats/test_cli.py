import pytest

from trialstats import cli


def test_no_arguments_lists_the_commands(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([])
    listing = capsys.readouterr().out
    assert all(name in listing for name in ("demo", "run", "serve", "worker"))


@pytest.mark.parametrize("name", cli.COMMANDS)
def test_each_command_explains_itself(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([name, "--help"])
    assert capsys.readouterr().out.startswith(f"usage: trialstats {name} ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rnu", "invalid choice"),
        ("run plan extract", "--out"),
        ("run plan extract --out out --view all", "unblinded"),
        ("run plan extract --out out --format html,htm", "Did you mean 'html'?"),
        ("run plan extract --out out --cutoff 03/04/2025", "YYYY-MM-DD"),
        ("serve --port 70000", "0 to 65535"),
        ("worker --concurrency 0", "1 or more"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments.split())
    assert message in capsys.readouterr().err
