"""The base of every table."""

from pydantic import BaseModel, ConfigDict


class Parameters(BaseModel):
    """Base of a mechanism's parameters: frozen, and an unknown key is an error.

    Give every field a default and a description.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)
