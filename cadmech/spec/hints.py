"""Reading the declarations of tables."""

from collections.abc import Iterator
from types import UnionType
from typing import Annotated, Any, TypeGuard, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo


def options(*hints: Any) -> Iterator[Any]:
    """With unions and annotations taken apart."""
    for hint in hints:
        if type(hint) is type or hint is Any:
            yield hint
        elif isinstance(hint, FieldInfo):
            yield from options(hint.annotation, *hint.metadata)
        elif get_origin(hint) in (Annotated, Union, UnionType):
            yield from options(*get_args(hint))
        else:
            yield hint


def is_model(hint: Any) -> TypeGuard[type[BaseModel]]:
    return get_origin(hint) is None and isinstance(hint, type) and issubclass(hint, BaseModel)
