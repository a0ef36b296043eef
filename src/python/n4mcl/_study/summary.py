"""The end of a study, by name and in the program's own units."""

import math
import re
from typing import Any

from scipy.optimize import OptimizeResult

from n4mcl._library import Mode
from n4mcl._study.optimise import RELATIONS, scale_of
from n4mcl._study.study import Study

VERDICTS = {Mode.CONVERGED: "optimal", Mode.INFEASIBLE: "infeasible"}
# An output comes back from its share of a limit to this many digits.
OUTPUT_DIGITS = 14


def summarise(study: Study, result: OptimizeResult) -> dict[str, Any]:
    """As --json prints it. A price is what the objective would gain from one unit more room."""
    sign = -1 if study.is_maximised else 1
    is_optimal = result.mode == Mode.CONVERGED
    outputs = {study.objective: sign * result.fun}
    active, violated = [], []
    for limit, excess, multiplier in zip(study.limits, result.constr, result.multipliers, strict=True):
        scale = scale_of(limit)
        outputs.setdefault(limit.output, _trimmed(limit.value + excess * scale, abs(scale)))
        entry = {
            "name": limit.output,
            "side": limit.side,
            "limit": limit.value,
            "value": outputs[limit.output],
        }
        if is_optimal and (multiplier != 0 or limit.side == "equal"):
            active.append(entry | {"price": float(0 - multiplier / abs(scale))})
        elif not result.feasible and (abs(excess) if limit.side == "equal" else excess) > 0:
            violated.append(entry)
    for variable, value, multiplier in zip(study.variables, result.x, result.bound_multipliers, strict=True):
        if is_optimal and multiplier != 0:
            side, bound = ("lower", variable.lower) if multiplier > 0 else ("upper", variable.upper)
            entry = {"name": variable.name, "side": side, "limit": bound, "value": float(value)}
            active.append(entry | {"price": float(abs(multiplier))})
    has_values = not math.isnan(result.fun)
    return {
        "verdict": VERDICTS.get(Mode(result.mode), "unfinished"),
        "message": _in_words_of_a_study(result.message),
        "feasible": result.feasible,
        "objective": study.objective,
        "design": {each.name: float(value) for each, value in zip(study.variables, result.x, strict=True)}
        if has_values
        else {},
        "outputs": outputs if has_values else {},
        "active_limits": active,
        "violated_limits": violated,
        "iterations": result.nit,
        "simulations": result.simulations,
        "replayed": result.replayed,
    }


def _in_words_of_a_study(message: str) -> str:
    return re.sub(r"\bx (?=is |locally |may )", "the design ", message).replace(
        ". the design", ". The design"
    )


def _trimmed(value: float, scale: float) -> float:
    size = max(abs(value), scale)
    return (
        round(float(value), OUTPUT_DIGITS - 1 - math.floor(math.log10(size)))
        if math.isfinite(value)
        else math.nan
    )


def as_text(summary: dict[str, Any]) -> str:
    def stated(limit: dict[str, Any]) -> str:
        return f"{limit['name']} {RELATIONS[limit['side']]} {limit['limit']:.10g}"

    lines = [
        summary["message"],
        "Iterations {iterations}, simulations {simulations} ({replayed} from the journal)".format(**summary),
    ]
    for heading, rows in (
        ("Design", summary["design"].items()),
        ("Outputs", summary["outputs"].items()),
        (
            f"Active limits, and the gain in {summary['objective']} from one unit more room",
            [(stated(limit), float(f"{limit['price']:.4g}")) for limit in summary["active_limits"]],
        ),
        ("Violated limits", [(stated(limit), limit["value"]) for limit in summary["violated_limits"]]),
    ):
        if rows:
            width = max(len(name) for name, _ in rows)
            lines += ["", heading, *(f"  {name:<{width}}  {value:.10g}" for name, value in rows)]
    return "\n".join(lines)
