"""Calls the library with Python's values, and gives its arrays back as NumPy's."""

import errno
import numbers
import os
import threading
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

import numpy as np

from . import _core
from ._listener import Listener

Options = dict[str, Any]
Path = str | os.PathLike[str]

# The options that every call takes.
GENERAL = ("threads", "memory", "progress", "quiet")


class Handle:
    """A graph or a result of the library's, which only one call at a time may use."""

    def __init__(self, capsule: object, support: object = None) -> None:
        self.capsule = capsule
        self.support = support  # whatever else must live as long
        self.lock = threading.RLock()


class Lent:
    """The base of an array that lies in the library's memory. It keeps that memory alive."""

    def __init__(self, interface: dict[str, Any], owners: object) -> None:
        self.__array_interface__ = interface
        self.owners = owners


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def absolute(path: Path) -> bytes:
    """A result is read long after it is opened, when the working directory may be another."""
    return os.fsencode(os.path.join(os.getcwd(), os.path.expanduser(path)))


def existing(path: Path) -> bytes:
    expanded = os.path.expanduser(path)
    if expanded != "-" and not os.path.exists(expanded):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
    return os.fsencode(expanded)


def take(options: Options, names: tuple[str, ...]) -> Options:
    """Moves those of these names out of the options."""
    return {name: options.pop(name) for name in names if name in options}


def plain(name: str, value: Any) -> Any:
    """As src/arguments.h wants it."""
    if isinstance(value, Handle):
        return value.capsule
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, str | bytes):
        return (value,)
    if isinstance(value, os.PathLike):
        return (os.fsencode(value),)
    if isinstance(value, list | tuple):
        return tuple(value)
    if isinstance(value, np.ndarray) and name.startswith("."):
        return np.ascontiguousarray(value)
    raise TypeError(f"{name} cannot be of type {type(value).__name__}")


def call(operation: str, options: Mapping[str, Any], only_check: bool = False) -> dict[str, Any]:
    """An option that is None is not given."""
    given = {name: value for name, value in options.items() if value is not None}
    quiet = given.pop("quiet", False)
    listener = Listener(given.pop("progress", False if quiet else None))
    handles = {value for value in given.values() if isinstance(value, Handle)}
    arguments = {name: plain(name, value) for name, value in given.items()}
    with ExitStack() as stack:
        stack.callback(listener.clear)
        for handle in sorted(handles, key=id):  # in one order, so that two calls cannot deadlock
            stack.enter_context(handle.lock)
        values, owner = _core.call(operation, arguments, listener, only_check)
    return {
        name: np.asarray(Lent(value, (owner, handles))) if isinstance(value, dict) else value
        for name, value in values.items()
    }
