import io
import sys

import pytest

pytest_plugins = ["in_process"]

PAGE = "It weighs 10kg.\n\nIt runs at 16 mhz.\n\nThe bus runs at 16 mhz too.\n"


@pytest.fixture
def answer(check, monkeypatch, tmp_path):
    def run_with(answers, page=PAGE, name="a.md"):
        monkeypatch.setattr(sys, "stdin", io.StringIO(answers))
        return check(name, "--interactive", files={name: page}), (tmp_path / name).read_text("utf-8")

    return run_with


def number_of(reading, out):
    return next(line.split()[0] for line in out.splitlines() if line.endswith(f"  {reading}"))


def test_each_reading_is_a_choice(answer):
    page = "It weighs 10kg.\n\nIt is {qty}`1,500 m` long.\n\nIt is {qty}`1,500 m` wide.\n"
    asked, text = answer("", page)
    assert (asked.status, text) == (1, page.replace("10kg", "10 kg"))
    done, text = answer(f"{number_of('1.500 m', asked.out)}\nwhat\n7\n{number_of('1500 m', asked.out)}\n", page)
    assert text == "It weighs 10 kg.\n\nIt is {qty}`1.500 m` long.\n\nIt is {qty}`1500 m` wide.\n"
    assert (done.status, done.out.splitlines()[-1]) == (0, "Checked 1 file: fixed 3 quantities, no findings.")


def test_yes_takes_a_lone_choice_but_none_of_several(answer):
    _, text = answer("y\ny\n", "# At 10kg\n\nIt is {qty}`1,500 m` long.\n")
    assert text == "# At 10 kg\n\nIt is {qty}`1,500 m` long.\n"


@pytest.mark.parametrize(
    ("answers", "left", "questions"), [("1!\n", 0, 1), ("n!\n", 2, 1), ("1\nq\n", 1, 2), ("\n1\n", 1, 2)]
)
def test_answers(answer, answers, left, questions):
    done, text = answer(answers)
    assert (text.count("mhz"), done.out.count("Write which?")) == (left, questions)


def test_a_chosen_fix_keeps_a_table_whole(answer):
    _, text = answer("1\n", "+-----+\n|16mhz|\n+-----+\n", "a.rst")
    assert text.lower() == "+------+\n|16 mhz|\n+------+\n"


def test_a_file_that_was_edited_meanwhile_is_not_written(check, monkeypatch, tmp_path):
    def edit_and_answer(_):
        (tmp_path / "a.md").write_text("Newer work.")
        return "1"

    monkeypatch.setattr("builtins.input", edit_and_answer)
    done = check("a.md", "--interactive", files={"a.md": PAGE})
    assert (done.status, "it was changed" in done.err, (tmp_path / "a.md").read_text()) == (2, True, "Newer work.")


@pytest.mark.parametrize("flags", [["-"], [".", "--diff"], [".", "--unsafe-fixes"], [".", "--format=json"]])
def test_flags_that_it_cannot_go_with(check, flags):
    assert check("--interactive", *flags).status == 2
