"""The examples in the pages for users, run in order as a reader would, and the manual's length.

A `console` block has `$ command` lines, each followed by its output, where `...` stands for any
lines or further digits. A `python` block with `>>>` is a doctest. Every other block has to run
without failing.
"""

import re
import sys

import pytest
from support.binding import binding_environment
from support.projects import all_pages, check_links, install, shell, user_pages

pytestmark = pytest.mark.packaging

# These change the machine or run these very tests. test_setup, test_install and test_from_git
# cover them.
SET_UP = re.compile(
    r"(sudo )?(make|pip|python3? -m (pip|venv)|git|cd|apt|apt-get|conda|\.|source)( |$)")
RUN = {
    "c": "cc -std=c11 -Wall -Wextra -Werror example.c $(pkg-config --cflags --libs lgf) -lm\n"
         "./a.out",
    "fortran": "gfortran -ffree-form $(pkg-config --variable=fortran_source lgf) -x f95"
               " example.fortran $(pkg-config --libs lgf)\n./a.out",
    "python": "python3 example.python",
    "doctest": "python3 -m doctest example.doctest",
}


def same_line(printed, shown):
    """The last digits of a double differ between instruction sets, so `...` stands for them."""
    pattern = re.escape(" ".join(shown.split())).replace(re.escape("..."), r"\d*")
    return re.fullmatch(pattern, " ".join(printed.split())) is not None


def same_output(printed, shown):
    if shown and shown[0].strip() == "...":
        return any(same_output(printed[skip:], shown[1:]) for skip in range(len(printed) + 1))
    if not printed or not shown:
        return not printed and not shown
    return same_line(printed[0], shown[0]) and same_output(printed[1:], shown[1:])


class Reader:
    """Someone in an empty folder, who has lgf installed and can also reach build/ and examples/."""

    def __init__(self, source_dir, build_dir, folder):
        self.source_dir = source_dir
        self.folder = folder
        self.environment = {**install(build_dir, folder / "prefix"),
                            **binding_environment(source_dir, build_dir)}
        self.commands_run = 0
        (folder / "build").symlink_to(build_dir)
        (folder / "examples").symlink_to(source_dir / "examples")

    def run(self, command, status=0):
        self.commands_run += 1
        return shell(f'python3() {{ "{sys.executable}" "$@"; }}\n{command}', self.folder,
                     self.environment, status)

    def follow_sh(self, text):
        targets = re.findall(r"^make (\w+)", shell("make -s help", self.source_dir), re.M)
        lines = [line for line in text.replace("\\\n", "").splitlines() if line.strip()]
        for line in filter(SET_UP.match, lines):
            assert set(re.findall(r"\bmake ([a-z]+)\b", line.partition("#")[0])) <= set(targets)
        if rest := [line for line in lines if not SET_UP.match(line)]:
            self.run("\n".join(rest))

    def follow_console(self, text):
        for session in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.M)[1:]:
            command, *shown = session.rstrip().splitlines()
            printed = self.run(command, status=None if shown else 0)
            assert same_output(printed.rstrip().splitlines(), shown), f"{command}\n{printed}"

    def follow(self, language, text):
        if language == "sh":
            self.follow_sh(text)
        elif language == "console":
            self.follow_console(text)
        elif language in RUN:
            language = "doctest" if text.startswith(">>>") else language
            (self.folder / f"example.{language}").write_text(text)
            self.run(RUN[language])
        else:
            assert language in ("", "text", "cmake", "yaml"), f"no way to run a {language} block"


# test_julia.py runs the page on Julia.
@pytest.mark.parametrize("page", ["README.md", *(f"docs/{name}.md" for name in (
    "paper", "compare", "verify", "values", "solver", "kernels", "recipes", "c-api", "python",
    "fortran"))])
def test_the_examples_work_as_shown(source_dir, build_dir, tmp_path, page):
    reader = Reader(source_dir, build_dir, tmp_path)
    for block in re.findall(r"^```(\w*)\n(.*?)^```", (source_dir / page).read_text(), re.M | re.S):
        reader.follow(*block)
    assert reader.commands_run > 0


def test_a_stale_example_would_be_noticed():
    printed = ["n,m,value", "0,0,0.60728012240379770", "done"]
    assert same_output(printed, ["n,m,value", "0,0,0.607280122403...", "..."])
    assert not same_output(printed, ["n,m,value", "0,0,0.60728012240379759", "..."])
    assert not same_output(printed, ["n,m,value", "0,0,0.6072801225...", "..."])
    assert not same_output(printed, ["n,m,error", "..."])
    assert not same_output(printed, printed[:2])


def test_every_link_within_the_manual_leads_somewhere(source_dir):
    check_links(source_dir)


def test_the_commands_in_the_readmes_table_work_in_order(source_dir, build_dir, tmp_path):
    table = re.findall(r"^\| \[.*\| `(.*)` \|$", (source_dir / "README.md").read_text(), re.M)
    assert len(table) == 5
    Reader(source_dir, build_dir, tmp_path).follow_sh("\n".join(table))


@pytest.mark.parametrize("pages, most", [(user_pages, 17000), (all_pages, 25999)])
def test_the_manual_stays_short_enough_to_finish(source_dir, pages, most):
    """Words are counted as by wc -w. To make room, cut what is repeated, and squeeze nothing."""
    assert sum(len(page.read_bytes().split()) for page in pages(source_dir)) <= most
