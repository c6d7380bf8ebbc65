"""What a build offers by name: flags, items, methods, and the signatures of the Python package."""

import inspect
import re

from support.projects import shell
from support.ranks import ONE_MACHINE


def flags(program):
    return sorted(set(re.findall(r"^  (?:-\w, )?(--[\w-]+)",
                                 shell([program, "--help"], program.parent, ONE_MACHINE), re.M)))


def listed(program):
    """The first word of each line of --list."""
    return re.findall(r"^\w+", shell([program, "--list"], program.parent), re.M)


def signature(function):
    return [[parameter.name, parameter.kind.name, repr(parameter.default)]
            for parameter in inspect.signature(function).parameters.values()]


def signatures(package):
    """The parameters of each public function, constructor and method."""
    found = {}
    for name in package.__all__:
        member = getattr(package, name)
        if not inspect.isclass(member):
            found[name] = signature(member)
        elif not issubclass(member, Exception):
            found[name] = signature(member)
            found |= {f"{name}.{method}": signature(function)
                      for method, function in inspect.getmembers(member, inspect.isfunction)
                      if not method.startswith("_")}
    return found
