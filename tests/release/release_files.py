"""The commands that a release ran, and what it means for their files to be kept."""

import csv
import json
import shlex
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from release_truth import assert_close

OUTPUT_FLAGS = ("-o", "--json", "--junit")
# These members of an audit depend on the last digits, on wording, or on how the proof is made.
FREE_MEMBERS = {"largest_absolute", "largest_relative", "worst", "measured_against_arb", "slips",
                "command"}


def commands(folder):
    """The exit status and the words of each line of that folder's commands.txt."""
    lines = (folder / "commands.txt").read_text().splitlines()
    words = [shlex.split(line, comments=True) for line in lines]
    return [(int(status), command) for status, *command in filter(None, words)]


def outputs(command):
    return [name for flag, name in zip(command, command[1:]) if flag in OUTPUT_FLAGS]


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def layout_and_numbers(path):
    """Of a table or a field. A column of error bounds is left out of the numbers."""
    if path.suffix == ".raw":
        return None, np.fromfile(path, "<f8")
    if path.suffix == ".npy":
        array = np.load(path)
        return (array.dtype.str, array.flags.c_contiguous), array
    if path.suffix == ".h5":
        with pytest.importorskip("h5py").File(path) as file:
            [(name, dataset)] = file.items()
            return (name, dataset.dtype), dataset[()]
    lines = path.read_text().splitlines()
    if not lines[0][0].isalpha():
        return None, np.loadtxt(lines, delimiter=",")
    numbers = np.loadtxt(lines[1:], delimiter=",", ndmin=2)
    return lines[0], numbers[:, :-1] if lines[0].endswith(",error") else numbers


def assert_study_kept(was_rows, now_rows):
    assert len(now_rows) == len(was_rows)
    for was, now in zip(was_rows, now_rows):
        columns = list(was)
        assert list(now)[:len(was)] == columns
        if was["status"] == "refused":
            continue
        # The columns up to the status say which cell it is.
        for column in columns[:columns.index("status") + 1]:
            assert now[column] == was[column], column
        for column in set(columns) - {"note"}:
            assert bool(now[column]) == bool(was[column]), column
        if now["status"] == "met":
            assert float(now["seconds"]) > 0 and float(now["abs_error"]) <= float(now["tol"])


def kind(value):
    return float if type(value) is int else type(value)


def assert_json_kept(was, now, is_free=False):
    """Every member is there with its type, and with its value unless that is free."""
    assert kind(now) is kind(was), (was, now)
    if isinstance(was, dict):
        for key, member in was.items():
            assert_json_kept(member, now[key], is_free or key in FREE_MEMBERS)
    elif isinstance(was, list):
        assert len(now) == len(was) or (is_free and now and was)
        for pair in zip(was, now):
            assert_json_kept(*pair, is_free)
    elif not is_free:
        assert now == pytest.approx(was, rel=1e-12, abs=0)


def assert_xml_kept(was, now):
    """Every element and attribute is there. Messages and texts are free."""
    assert now.tag == was.tag
    for name, text in was.attrib.items():
        assert now.attrib[name] == text or name == "message"
    assert not (was.text or "").strip() or now.text.strip()
    for tag in {child.tag for child in was} | {"failure", "error", "skipped"}:
        assert len(now.findall(tag)) == len(was.findall(tag))
        for pair in zip(was.findall(tag), now.findall(tag)):
            assert_xml_kept(*pair)


def assert_kept(command, stored, fresh):
    """`fresh` is what the command writes today, and `stored` what it wrote in a release."""
    if command[0] == "lgf-compare":
        assert_study_kept(read_rows(stored), read_rows(fresh))
    elif stored.suffix == ".json":
        assert_json_kept(json.loads(stored.read_text()), json.loads(fresh.read_text()))
    elif stored.suffix == ".xml":
        assert_xml_kept(ElementTree.parse(stored).getroot(), ElementTree.parse(fresh).getroot())
    else:
        (layout, was), (new_layout, now) = map(layout_and_numbers, (stored, fresh))
        assert new_layout == layout
        asked = float(command[command.index("--tol") + 1]) if "--tol" in command else 0
        assert_close(now, was, 2 * asked + 2e-14)
