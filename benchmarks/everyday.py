"""Everyday boxes on a Euro pallet: what a pinwheel costs, and how long the planners take."""

from functools import partial
from statistics import mean, median

from benchmarks.measure import cost_of, everyday_boxes, report, seconds
from pinwheel_catalog import design, fit, resize, solve, stack
from pinwheel_catalog.geometry.pinwheels.patterns import CATEGORIES

TINY_BOXES = "12x8", "12.1x8.03", "10.01x9.99", "17.3x5.9", "23.7x22.9", "799x0.13"


def main() -> None:
    boxes = everyday_boxes(600)
    plans = [fit(box, "P1208") for box in boxes]
    shares = {
        "proven optimal": [plan.proven for plan in plans],
        "a catalog pinwheel reaches the best count": [
            any(each.category in CATEGORIES and not each.loss for each in plan.options)
            for plan in plans
        ],
        "any pinwheel does": [plan.options[0].pinwheel for plan in plans],
    }
    for name, outcomes in shares.items():
        report(name, 100 * mean(outcomes), "%")
    times = {
        "solve": [seconds(partial(solve, 1200, 800, *box)) for box in boxes],
        "fit": [seconds(partial(fit, box, "P1208")) for box in boxes],
        "stack": [seconds(partial(stack, (*box, 200), "P1208")) for box in boxes],
        "resize": [seconds(partial(resize, box, "P1208")) for box in boxes],
    }
    targets = {"solve": 5, "resize": 1000}
    for name, took in times.items():
        report(f"{name}, mean", 1000 * mean(took), "ms", targets.get(name))
        report(f"{name}, median", 1000 * median(took), "ms")
        report(f"{name}, longest", 1000 * max(took), "ms")
    for any_side in (False, True):
        work = partial(design, "70x50x120", "1-48", "P1208", any_side=any_side)
        report(
            f"design, every count to 48{', any side' * any_side}", 1000 * seconds(work), "ms", 1000
        )
    longest = max(seconds(partial(stack, f"{box}x400", "P1208")) for box in TINY_BOXES)
    report("stack of up to 10,000 boxes per layer, longest", longest, "s", 2)
    longest = max(seconds(partial(fit, box, "P1208")) for box in TINY_BOXES)
    report("fit of up to 10,000 boxes, longest", longest, "s", 2)
    memory = max(cost_of("fit", "--box", box, "--pallet", "P1208").megabytes for box in TINY_BOXES)
    report("... and most memory", memory, "MB", 1000)


if __name__ == "__main__":
    main()
