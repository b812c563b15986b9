"""Work that one object does only once. Two threads that ask at the same time may both do it."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11's holds one lock for a whole class, so one slow analysis would stop all."""

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value


def remembered(method: Method) -> Method:
    """Keeps each answer with the object, unless an argument holds trials. Give them by position."""
    name = f"_{method.__qualname__}"

    @functools.wraps(method)
    def recall(self: Any, *arguments: Any) -> Any:
        answers = self.__dict__.setdefault(name, {})
        try:
            answer = answers.get(arguments, recall)
        except TypeError:  # An array has no hash.
            answer, answers = recall, None
        if answer is recall:
            answer = method(self, *arguments)
            if answers is not None:
                answers[arguments] = answer
        return answer

    return cast(Method, recall)
