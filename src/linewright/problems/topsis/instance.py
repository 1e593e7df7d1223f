"""Alternatives, criteria and the rules on their weights, in the user's ids and units."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from linewright.core.criteria import MOST_CRITERIA, MOST_ROWS, Array, refuse_cells, value_matrix
from linewright.core.errors import InputError
from linewright.core.fields import (
    Amount,
    Id,
    Instance,
    Number,
    Real,
    Record,
    require_known,
    unique_ids,
)
from linewright.core.result import Objective

TOLERANCE = 1e-7
Share = Annotated[Amount, Field(le=1)]
Ratio = Annotated[Amount, Field(le=1e6)]


class Criterion(Record):
    id: Id
    sense: Literal["max", "min"] = "max"
    weight: Amount | None = Field(None, description="For the weighting `given`")
    min_weight: Share | None = None
    max_weight: Share | None = None


class Alternative(Record):
    id: Id
    values: dict[Id, Number]


class WeightRatio(Record):
    of: Id
    to: Id
    min: Ratio | None = None
    max: Ratio | None = None


class Topsis(Instance):
    problem: Literal["topsis"] = "topsis"
    weighting: Literal["maximin", "maximax", "entropy", "linmap", "given"] = "maximin"
    closeness: Literal["squared", "classic"] | None = None
    max_weight_ratio: Ratio | None = Field(None, description="Between any two weights")
    criteria: list[Criterion] = Field(min_length=1, max_length=MOST_CRITERIA)
    alternatives: list[Alternative] = Field(min_length=1, max_length=MOST_ROWS)
    weight_ratios: list[WeightRatio] = Field(default_factory=list)
    preferences: list[Annotated[list[Id], Field(min_length=2, max_length=2)]] = Field(
        default_factory=list, description="For the weighting `linmap`: pairs, the better first"
    )

    @cached_property
    def names(self) -> list[str]:
        return [criterion.id for criterion in self.criteria]

    @cached_property
    def matrix(self) -> Array:
        return value_matrix((each.values for each in self.alternatives), self.names, "alternatives")

    @property
    def classic(self) -> bool:
        usual = "classic" if self.weighting in ("given", "entropy") else "squared"
        return (self.closeness or usual) == "classic"

    @model_validator(mode="after")
    def _validate(self) -> Self:
        names = unique_ids(self.names, "criteria")
        ids = unique_ids((each.id for each in self.alternatives), "alternatives")
        negative = (self.matrix < 0) & (self.weighting == "entropy")
        refuse_cells(negative, self.names, "alternatives", "entropy cannot take a negative value")
        for at, ratio in enumerate(self.weight_ratios):
            require_known(ratio.of, names, "criterion", ("weight_ratios", at, "of"))
            require_known(ratio.to, names, "criterion", ("weight_ratios", at, "to"))
            if ratio.min is None and ratio.max is None:
                raise InputError("give min, max or both", ("weight_ratios", at))
        for at, pair in enumerate(self.preferences):
            for place, id_ in enumerate(pair):
                require_known(id_, ids, "alternative", ("preferences", at, place))
        if self.weighting == "linmap" and not self.preferences:
            raise InputError(
                "linmap needs pairs of alternatives, the better first", ("preferences",)
            )
        if self.weighting == "given":
            self._validate_given_weights()
        return self

    def _validate_given_weights(self) -> None:
        for at, criterion in enumerate(self.criteria):
            if criterion.weight is None:
                raise InputError("the weighting `given` needs it", ("criteria", at, "weight"))
        if not any(criterion.weight for criterion in self.criteria):
            raise InputError("all weights are zero", ("criteria", 0, "weight"))


def objectives(topsis: Topsis) -> list[Objective]:
    name = {"maximin": "lowest_closeness", "maximax": "highest_closeness"}.get(topsis.weighting)
    if topsis.weighting == "linmap":
        return [Objective(name="violation", sense="min", tolerance=10 * TOLERANCE)]
    return [Objective(name=name, sense="max", tolerance=TOLERANCE)] if name else []


class Rank(Record):
    id: Id
    closeness: Real


class TopsisPlan(Record):
    weights: dict[Id, Real]
    ranking: list[Rank]
    ideal: dict[Id, Real] | None = None
    """LINMAP's ideal point."""
