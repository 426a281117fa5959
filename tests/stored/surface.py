"""What a program can rely on in some of the library's names: their arguments and attributes."""

import inspect

import models


def _public(names):
    """The functions and classes of these names, without the errors, which have no signature."""
    found = {name: getattr(models, name) for name in names.split()}
    return {
        name: value
        for name, value in found.items()
        if not (inspect.isclass(value) and issubclass(value, Exception))
    }


def arguments(names):
    """For each public function, class and method: every argument's name, kind and default."""
    calls = _public(names)
    for name, kind in [*calls.items()]:
        for member, value in inspect.getmembers(kind, inspect.isroutine):
            is_own = callable(value) and value is not getattr(tuple, member, None)
            if inspect.isclass(kind) and is_own and not member.startswith("_"):
                calls[f"{name}.{member}"] = value
    return {
        name: [
            f"{argument.name} {argument.kind.name}"
            + f" {argument.default!r}" * (argument.default is not argument.empty)
            for argument in inspect.signature(call).parameters.values()
        ]
        for name, call in calls.items()
    }


def attributes(names):
    return {
        name: [member for member in dir(kind) if member[0] != "_"]
        for name, kind in _public(names).items()
        if name[0].isupper()
    }


def record(names):
    return {"arguments": arguments(names), "attributes": attributes(names)}
