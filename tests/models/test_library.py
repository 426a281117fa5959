"""The public names are documented in full, closed under their signatures, and speak Python."""

import inspect
import pickle
import re
import subprocess
import sys
import typing
from functools import cached_property

import pytest

import models

NAMES = models.__all__
OF_THE_GOAL_SEARCH = (
    "pursue",
    "ideal",
    "is_met",
    "is_within_reach",
)  # what `plan` calls on a goal, and users do not


def members(public):
    """The public methods and properties that a class has from this package, as functions."""
    for owner in public.__mro__ if inspect.isclass(public) else ():
        for name, member in vars(owner).items() if is_ours(owner) else ():
            if name == "__call__" or not (name.startswith("_") or name in OF_THE_GOAL_SEARCH):
                if isinstance(member, property | cached_property):
                    yield getattr(member, "fget", None) or member.func, True
                elif inspect.isfunction(function := getattr(member, "__func__", member)):
                    yield function, False


def hints(call):
    return typing.get_type_hints(call, localns={name: getattr(models, name) for name in NAMES})


def is_ours(kind):
    return kind.__module__.startswith("models.")


def section(documented, title):
    """The entries under one of NumPy's headings, each of which must have a description."""
    text = inspect.cleandoc(documented.__doc__ or "")
    found = re.search(rf"^{title}\n-+\n(.*?)(\n\n|\Z)", text, re.MULTILINE | re.DOTALL)
    return re.findall(r"^(\S.*)\n    \S", found[1], re.MULTILINE) if found else []


def arguments(call):
    if getattr(call, "_is_protocol", False):
        return []
    return [
        "*" * (parameter.kind is parameter.VAR_POSITIONAL) + name
        for name, parameter in inspect.signature(call).parameters.items()
        if name not in ("self", "cls")
    ]


def checks_its_input(call):
    function = getattr(call, "__post_init__", None) if inspect.isclass(call) else call
    return bool(function and re.search(r"\braise |check_\w+\(", inspect.getsource(function)))


def our_types_in(hint):
    if isinstance(hint, type) and is_ours(hint):
        yield hint
    for part in hint if isinstance(hint, list) else typing.get_args(hint):
        yield from our_types_in(part)


@pytest.mark.parametrize("name", NAMES)
def test_a_public_name_explains_its_arguments_result_and_errors(name):
    public = getattr(models, name)
    for call, is_property in [(public, False), *members(public)]:
        where = call.__qualname__
        assert call.__doc__, where
        if is_property:
            continue
        if call is not public and not section(call, "Parameters"):  # a short method, in prose
            assert not checks_its_input(call) or "Raises" in call.__doc__, where
            continue
        explained = [name for names in section(call, "Parameters") for name in names.split(", ")]
        assert explained == arguments(call), where
        if inspect.isfunction(call) and hints(call)["return"] is not type(None):
            assert section(call, "Returns"), where
        if checks_its_input(call):
            assert {"InputError", "CannotSolve"} & set(section(call, "Raises")), where


@pytest.mark.parametrize("name", NAMES)
def test_the_types_that_a_public_name_takes_and_returns_are_public(name):
    public = getattr(models, name)
    for call in [public, *(function for function, _ in members(public))]:
        for kind in our_types_in([*hints(call).values()]):
            if kind.__name__ == "Observed":  # only the reader of a history makes one
                continue
            assert kind.__name__ in models.__all__, call.__qualname__
            assert getattr(models, kind.__name__) is kind


def test_importing_the_library_loads_no_solver():
    code = "import sys, models; models.InputError; assert not {'scipy', 'numba'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("name", "given", "argument"),
    [
        ("Exponential", [-1], "mean_minutes"),
        ("Lognormal", [1, -1], "cv"),
        ("Logistic", [0], "steepness"),
        ("Points", [[]], "points"),
        ("Absence", [2], "share"),
        ("Facility", [None, None, 0], "dissatisfaction_cost"),
        ("NearOptimal", [0], "restarts"),
        ("Tuned", [None, 0], "sample_customers"),
        ("FixedCosts", [-1], "shortage"),
        ("SpecificCosts", [-1], "surplus_step"),
        ("LpHeuristic", ["roof", None], "floor"),
        ("ServiceLevel", [2], "share"),
        ("Sinusoid", [48, 0, [1] * 7, 0, 1, 1], "peaks"),
        ("Sinusoid", [48, 1, [1] * 6, 0, 1, 1], "day_factors"),
        ("Week", [20, None], "period_minutes"),
    ],
)
def test_an_error_names_the_python_argument(name, given, argument):
    with pytest.raises(models.InputError, match=f"^{argument} ") as caught:
        getattr(models, name)(*given)
    assert pickle.loads(pickle.dumps(caught.value)).about == (argument,)
