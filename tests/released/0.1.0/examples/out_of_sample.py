"""The out-of-sample study of Soberanis, "Risk Optimization with p-Order Conic Constraints", chapter 6.

At each rebalancing date, choose the portfolio of least risk that reaches a target mean return over the scenarios of the
past, and hold it until the next date. Prints a table and draws the wealth under each risk measure.
"""

import argparse
import csv
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from importlib.util import find_spec
from pathlib import Path

import conecut
import numpy as np
from conecut import risk
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Each takes the model, the scenarios, the weights and alpha. The orders, and beta = 1 / (1 - alpha), are the thesis's.
MEASURES: dict[str, Callable[..., conecut.Expression]] = {
    "variance": lambda model, returns, x, alpha: risk.variance(model, returns, x),
    "cvar": risk.cvar,
    "smcr": lambda model, returns, x, alpha: risk.smcr(model, returns, x, 2, 1 / (1 - alpha)),
    "smd": lambda model, returns, x, alpha: risk.smd(model, returns, x, 2, 1 / (1 - alpha)),
    "hmcr": lambda model, returns, x, alpha: risk.hmcr(model, returns, x, 3, alpha),
    "hmd": lambda model, returns, x, alpha: risk.hmd(model, returns, x, 3, alpha),
}
# A smaller weight is the solver's tolerance, not a holding.
LEAST_WEIGHT = 1e-4


@dataclass(frozen=True)
class Study:
    scenarios: int
    horizon: int  # in rows of prices, for a scenario's return and between two rebalancings
    target: float
    alpha: float

    @property
    def history(self) -> int:
        """The rows of prices that one decision needs."""
        return self.scenarios + self.horizon

    def days(self, prices: Array) -> range:
        """The rows at which wealth is counted. At all but the last it is invested anew."""
        return range(self.history - 1, len(prices), self.horizon)

    def past_returns(self, prices: Array, today: int) -> Array:
        """Over overlapping periods, of which the last ends today."""
        known = prices[today + 1 - self.history : today + 1]
        return known[self.horizon :] / known[: -self.horizon] - 1


def read_prices(path: Path) -> tuple[list[date], Array]:
    dates: list[date] = []
    prices: list[list[float]] = []
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        rows = csv.reader(file)
        try:
            header = next(rows, [])
            if len(header) < 2 or header[0][:4].isdecimal():
                raise ValueError("expected a header with commas, such as Date,ASSET,ASSET")
            for row in filter(None, rows):
                if len(row) != len(header):
                    raise ValueError(f"expected {len(header)} fields, found {len(row)}")
                dates.append(parse_date(row[0], dates[-1] if dates else date.min))
                prices.append([parse_price(text, asset) for text, asset in zip(row[1:], header[1:], strict=True)])
        except (ValueError, csv.Error) as error:
            raise ValueError(f"{path}:{max(rows.line_num, 1)}: {error}") from None
    return dates, np.array(prices)


def parse_date(text: str, previous: date) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise ValueError(f"expected a date such as 2009-10-30, found {text!r}") from None
    if day <= previous:
        raise ValueError(f"the dates must rise, but {day} follows {previous}")
    return day


def parse_price(text: str, asset: str) -> float:
    try:
        price = float(text)
    except ValueError:
        price = math.nan
    if not 0 < price < math.inf:
        raise ValueError(f"the price of {asset} must be a positive number, not {text!r}")
    return price


def heaviest_tails(returns: Array, count: int) -> NDArray[np.intp]:
    """The assets of the highest kurtosis."""
    squares = (returns - returns.mean(axis=0)) ** 2
    kurtosis = (squares**2).mean(axis=0) / np.maximum(squares.mean(axis=0) ** 2, np.finfo(float).tiny)
    return np.sort(np.argsort(-kurtosis)[:count])


def least_risk(study: Study, returns: Array, measure: str, cardinality: int | None) -> Array:
    """The weights; all zero, for cash, when no asset reaches the target."""
    means = returns.mean(axis=0)
    if means.max() < study.target:
        return np.zeros(len(means))
    model = conecut.Model()
    x = model.add_variables(len(means), lower=0)
    model.add_rows(np.array([np.ones_like(means), means]), [1, study.target], [1, math.inf])
    if cardinality is not None:
        held = model.add_variables(len(means), lower=0, upper=1, integer=True)
        for weight, is_held in zip(x, held, strict=True):
            model.add(weight <= is_held)
        model.add_rows(np.ones((1, len(means))), 0, cardinality, variables=held)
    model.minimize(MEASURES[measure](model, returns, x, study.alpha))
    result = conecut.solve(model)
    if result.status != "optimal":
        raise RuntimeError(f"a solve for {measure} ended with the status {result.status}")
    return result.value(x)


def choose_weights(study: Study, prices: Array, measure: str, cardinality: int | None) -> Array:
    """A row for each rebalancing."""
    days = study.days(prices)[:-1]
    return np.array([least_risk(study, study.past_returns(prices, day), measure, cardinality) for day in days])


def wealth_of(study: Study, prices: Array, weights: Array) -> Array:
    """From 1, at each of the study's days. Trading is free and cash earns nothing."""
    quoted = prices[study.days(prices)]
    gains = (weights * (quoted[1:] / quoted[:-1] - 1)).sum(axis=1)
    return np.cumprod(np.concatenate([[1.0], 1 + gains]))


def table_row(name: str, weights: Array, wealth: Array) -> str:
    gains = wealth[1:] / wealth[:-1] - 1
    drawdown = (1 - wealth / np.maximum.accumulate(wealth)).max()
    held = (weights > LEAST_WEIGHT).sum(axis=1)
    figures = f"{wealth[-1]:8.3f}{gains.mean():8.2%}{gains.std():11.2%}{gains.min():9.2%}{drawdown:10.1%}"
    return f"{name:<22}{figures}{held.sum() / max(1, np.count_nonzero(held)):8.1f}{np.sum(held == 0):9d}"


def draw(dates: list[date], panels: dict[str, dict[str, Array]], baseline: Array, output: Path) -> None:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1 + 3.5 * len(panels)), layout="constrained")
    days = np.array(dates, dtype="datetime64[D]")
    column = figure.subplots(len(panels), sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, (title, curves) in zip(column, panels.items(), strict=True):
        for measure, wealth in curves.items():
            # A deviation measure often chooses as its risk measure does, and would hide it.
            axes.plot(days, wealth, "--" if measure in ("smd", "hmd") else "-", linewidth=1.2, label=measure)
        axes.plot(days, baseline, ":", color="black", linewidth=1.2, label="equal weights")
        axes.set(title=title, ylabel="wealth")
        axes.xaxis.set_major_formatter(ConciseDateFormatter(AutoDateLocator()))  # type: ignore[no-untyped-call]
        axes.grid(alpha=0.3)
    figure.legend(*column[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(output, dpi=150)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("prices", type=Path, help="a CSV file with a header; each row has a date, as 2009-10-30, and the prices")
    add("--output", "-o", type=Path, default=Path("wealth.png"), metavar="PATH", help="default %(default)s")
    add("--measures", nargs="+", choices=MEASURES, default=list(MEASURES), help="by default all")
    add("--scenarios", type=int, default=1024, metavar="J", help="past returns for each decision (default %(default)s)")
    add("--horizon", type=int, default=10, metavar="ROWS", help="of a return and of a holding (default %(default)s)")
    add("--target", type=float, default=0.005, metavar="R", help="mean return over the horizon (default %(default)s)")
    add("--alpha", type=float, default=0.9, metavar="A", help="the confidence level (default %(default)s)")
    add("--assets", type=int, default=50, metavar="N", help="keep the N of highest kurtosis (default %(default)s)")
    add("--cardinality", type=int, metavar="K", help="also run each measure with at most K assets held")
    arguments = parser.parse_args()
    for name in ("scenarios", "horizon", "assets", "cardinality"):
        if (value := getattr(arguments, name)) is not None and value < 1:
            parser.error(f"--{name} must be at least 1")
    if not 0 < arguments.alpha < 1 or not math.isfinite(arguments.target):
        parser.error("--alpha must lie between 0 and 1, and --target must be finite")
    if not arguments.output.parent.is_dir():
        parser.error(f"there is no folder {arguments.output.parent} to draw in")
    if not find_spec("matplotlib"):
        parser.error("the wealth is drawn with matplotlib: pip install matplotlib")
    return arguments


def run(arguments: argparse.Namespace) -> None:
    study = Study(arguments.scenarios, arguments.horizon, arguments.target, arguments.alpha)
    dates, prices = read_prices(arguments.prices)
    if len(dates) < (needed := study.history + study.horizon):
        raise ValueError(
            f"{arguments.prices}: {len(dates)} rows of prices, but --scenarios and --horizon need {needed}"
        )
    days = study.days(prices)
    prices = prices[:, heaviest_tails(study.past_returns(prices, days[0]), arguments.assets)]

    print(f"{prices.shape[1]} assets, {len(days) - 1} periods from {dates[days[0]]} to {dates[days[-1]]}\n")
    print(f"{'':<22}{'wealth':>8}{'mean':>8}{'deviation':>11}{'worst':>9}{'drawdown':>10}{'assets':>8}{'in cash':>9}")
    equal = np.full((len(days) - 1, prices.shape[1]), 1 / prices.shape[1])
    baseline = wealth_of(study, prices, equal)
    print(table_row("equal weights", equal, baseline), flush=True)
    panels: dict[str, dict[str, Array]] = {}
    for limit in dict.fromkeys([None, arguments.cardinality]):
        curves = panels.setdefault(f"at most {limit} of the assets" if limit else "any number of assets", {})
        for measure in arguments.measures:
            weights = choose_weights(study, prices, measure, limit)
            curves[measure] = wealth_of(study, prices, weights)
            print(table_row(f"{measure}, at most {limit}" if limit else measure, weights, curves[measure]), flush=True)
    draw([dates[day] for day in days], panels, baseline, arguments.output)


if __name__ == "__main__":
    try:
        run(parse_arguments())
    except (conecut.Error, OSError, RuntimeError, ValueError) as failure:
        raise SystemExit(f"error: {failure}") from None
