from typing import Any, Protocol

version: str

class Listener(Protocol):
    def warn(self, text: str) -> None: ...
    def note(self, text: str) -> None: ...
    def progress(self, stage: str, fraction: float) -> None: ...

# Runs an operation of bindings/common/operations.c, and gives its values and their owner. An array
# comes as a dict for NumPy's array interface, and is valid while that owner and the arguments'
# handles live.
def call(
    operation: str, arguments: dict[str, Any], listener: Listener, only_check: bool, /
) -> tuple[dict[str, Any], object]: ...
