"""The stages of a search for a failing case. Each returns one, or runs to its end."""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import chain, cycle, islice, product

from hypothesis import Phase
from hypothesis import strategies as st

from laws._engine.inputs.constants import Constants
from laws._engine.inputs.containers import Lists
from laws._engine.inputs.edges import edges_of
from laws._engine.inputs.extremes import (
    combinations,
    constant_lengths,
    each_in_turn,
    long_values,
    mixed,
    values_from,
)
from laws._engine.inputs.shrinking import shrink
from laws._engine.inputs.spaces import InvalidValue, Mapped, Numbers, Recipe, Sum, size_of
from laws._engine.inputs.strategies import recipes_of, redrawing
from laws._engine.inputs.variants import Variant, snapshot
from laws._engine.language.equality import STREAM_DEPTH
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.hypothesis_internals import decorations
from laws._engine.language.shapes import Record, within

from .enumeration import LARGEST_SIZE, Enumeration
from .equal_inputs import by_equality
from .hypothesis_settings import SearchOptions
from .pace import StageIsOver
from .pins import LawDatabase, case_of, example_pin
from .premise_filter import conditions_of
from .profiles import Profile
from .sampling import fill, sample
from .trial import DEEP, Failure, Trial

ENOUGH_FOR_CHANCE = 1000  # A law that is seen to draw on `random` is run so many times.
_FEWEST_EXAMPLES = 20
_FEW_EDGES = 80
_FEW_EQUAL_PAIRS = 5
_SCALES = (4, 6, 9, 5, 12, 7, 16, 24)

Stage = Callable[[], Failure | None]


class CounterexampleSearch:
    def __init__(
        self, trial: Trial, variants: Sequence[Variant], profile: Profile, options: SearchOptions
    ) -> None:
        self.trial, self.variants, self.profile, self.options = trial, variants, profile, options
        self.largest = 0  # This is the longest list or greatest number that met the premise.
        self.counts = {"enumerated": 0, "sampled": 0, "long": 0, "edges": 0}
        self.cut_short = False  # This says whether a stage ran out of time.
        self._chance = random.getstate()
        self._replayed: Failure | None = None
        drawn = {each.name for variant in variants for each in variant.drawn}
        self.drawn = [name for name in trial.law.shapes if name in drawn]
        conditions = [] if trial.outside else conditions_of(trial.law)
        self._progress = [
            Enumeration(variant, self._budget_for(variant), conditions)
            for variant in variants
            if not variant.drawn or _has_more_than_draws(variant)
        ]

    def _budget_for(self, variant: Variant) -> int:
        share = self.profile.budget // sum(not each.extra for each in self.variants)
        if not variant.extra:
            return share
        if variant.labelled:
            return share // 10
        return share // 200 if variant.brief else share // 2

    def run(self, model: object, database: LawDatabase | None = None) -> Failure | None:
        # Each stage has a share of the time limit by which it ends. Only a slow law gets that far.
        stages: list[tuple[Phase, float, Stage]] = [
            (Phase.explicit, math.inf, partial(self.pinned, model)),
            (Phase.reuse, math.inf, partial(self.replay, model, database)),
            (Phase.generate, 0.45, self.enumerate),
            # A changed law may have had a smaller failure.
            (Phase.reuse, math.inf, lambda: self._replayed),
            (Phase.generate, 0.5, self.repeat_if_random),
            (Phase.generate, 0.54, self.try_equal_inputs),
            (Phase.generate, 0.58, self.stretch),
            (Phase.generate, 0.72, self.try_edges),
            (Phase.generate, 0.76, self.scatter),
            (Phase.generate, 0.85, partial(self.sample, database)),
        ]
        for phase, share, stage in stages:
            # If it would fail for being cut short, no time is kept back from its stages.
            share = max(share, 0.95) if self.trial.law.paper.all_cases else share
            # The audit of a premise comes after all that, and has the next tenth.
            share = 0.85 + share / 10 if self.trial.outside else share
            self.trial.pace.start_stage(share, self._whole if stage == self.enumerate else math.inf)
            try:
                if phase in self.options.phases and (failure := stage()):
                    self.trial.pace.start_stage(math.inf)
                    return self._finished(failure)
            except StageIsOver:
                self.cut_short = True
        return None

    # What the search has covered

    @property
    def _whole(self) -> float:
        """Return how many inputs the law has, if enumeration can reach them all."""
        spaces = [each.variant.space for each in self._progress]
        if self.drawn or self.trial.outside or any(x.largest > LARGEST_SIZE for x in spaces):
            return math.inf
        return sum(space.count(size) for space in spaces for size in range(space.largest + 1))

    @property
    def complete(self) -> bool:
        return not self.drawn and all(each.complete for each in self._progress)

    @property
    def exhausted(self) -> bool:
        """Whether the law has finitely many inputs, and all were tried."""
        spaces = (space for variant in self.variants for space in variant.within)
        return self.complete and not any(isinstance(each, Numbers | Lists) for each in spaces)

    @property
    def reach(self) -> int | None:
        """Return the size up to which every input was tried. Extra variants do not count."""
        plain = [each for each in self._progress if not each.variant.extra]
        unfinished = [each.reach for each in plain if each.reach < each.variant.space.largest]
        reach = min(unfinished) if unfinished else max((each.reach for each in plain), default=-1)
        return self.trial.whole_up_to(reach) if reach >= 0 else None

    # The stages

    def pinned(self, model: object) -> Failure | None:
        trial, law = self.trial, self.trial.law
        if trial.outside:
            return None
        wanted = [(pin, None) for pin in law.pins]
        wanted += [
            (example_pin(law, each), each.raises) for each in decorations(law.attached).examples
        ]
        for case, raises in [(case_of(law, pin, model), raises) for pin, raises in wanted]:
            failure = trial.retry(case) if raises else trial.sweep([case], None, DEEP)
            if raises and not failure:
                raise MalformedLaw("an @example is marked xfail, but the law holds of it")
            if failure and not (raises and isinstance(failure.raised or AssertionError(), raises)):
                return failure
            trial.failure = None
        return None

    def replay(self, model: object, database: LawDatabase | None) -> None:
        """Run the last failure again, and keep it if it still fails.

        Where inputs come from a user's strategy, Hypothesis replays, as only it can.
        """
        last = database.last_failures(model) if database and not self.drawn else ()
        failures = filter(None, map(self.trial.retry, last))
        # Only the later stages can tell endless recursion from a case that is too deep for Python.
        kept = (each for each in failures if not isinstance(each.raised, RecursionError))
        self._replayed = next(kept, None)

    def enumerate(self) -> Failure | None:
        trial = self.trial
        for progress in self._progress:
            for space in progress.variant.drawn:
                if not space.kept:
                    fill(space, self.options.seed)
            if not all(space.kept for space in progress.variant.drawn):
                progress.budget = max(_FEWEST_EXAMPLES, 2 * self.profile.examples)
        for size in range(LARGEST_SIZE + 1):
            for progress in self._progress:
                dropped = progress.premise_filter.dropped if progress.premise_filter else 0
                recipes = progress.next_level(size)
                dropped = (
                    progress.premise_filter.dropped if progress.premise_filter else 0
                ) - dropped
                trial.unmet += dropped
                if recipes is None:
                    continue
                met, unmet = trial.met, trial.unmet + trial.rejected
                if failure := self._try(progress.variant, recipes, "enumerated"):
                    return failure
                progress.record(
                    size, trial.met - met, trial.unmet + trial.rejected - unmet + dropped
                )
                if trial.met > met:
                    self.largest = max(self.largest, size)
        return None

    def repeat_if_random(self) -> Failure | None:
        """Run the cases again and again if the law draws on `random`, since a few would say
        little.
        """
        if random.getstate() == self._chance or self.drawn or self.trial.met >= ENOUGH_FOR_CHANCE:
            return None
        sizes = range((self.reach or 0) + 1)
        cases = ((each, v) for v in self.variants for n in sizes for each in v.level(n))
        runs = (
            self.trial.retry(*each)
            for each in self.trial.pace.of(islice(cycle(cases), ENOUGH_FOR_CHANCE))
        )
        return next(filter(None, runs), None)

    def try_equal_inputs(self) -> Failure | None:
        """Try inputs that are equal to each other, which chance would seldom bring together."""
        if not self.trial.law.wants_equal_inputs or self.complete:
            return None
        trial, budget = self.trial, self.profile.budget
        for variant in (each for each in self.variants if not each.extra):
            groups = by_equality(variant, budget, self.options.seed)
            paired = [each for each in groups if len(each) > 1]
            cases = (x for y in groups for x in product(y, repeat=len(variant.names)))
            met, failure = trial.met, trial.sweep(islice(cases, budget), variant)
            self.counts["sampled"] += trial.met - met
            if failure:
                return self._shrunk(failure)
            if len(paired) < min(_FEW_EQUAL_PAIRS, len(groups)):
                trial.warnings.append(
                    f"only {len(paired)} of {len(groups):,} values drawn met an equal one, so few "
                    "pairs were equal; draw from fewer values, or pin a pair that is equal"
                )
        return None

    def stretch(self) -> Failure | None:
        profile = self.profile
        lengths = profile.clause_lengths if self.trial.law.defines else profile.lengths

        def long_cases(progress: Enumeration) -> Iterator[Recipe]:
            rng = random.Random(0)
            return each_in_turn(
                progress.variant.space, long_values(lengths, progress.reach, rng), rng
            )

        return self._beyond(long_cases) if lengths else None

    def try_edges(self) -> Failure | None:
        """Try the edges of each type and the code's own constants, alone and then together."""
        law = self.trial.law
        if not self.profile.lengths or self.complete:
            return None
        records = [x.cls for x in within(*law.shapes.values()) if isinstance(x, Record)]
        constants = Constants([law.function, law.when, *(law.given or {}).values(), *records])
        for variant in (each for each in self.variants if not each.extra):
            # What only Hypothesis can draw makes each case a hundred times slower.
            most = None if all(each.kept for each in variant.drawn) else _FEW_EDGES
            with suppress(InvalidValue):  # A type in it has no values at all.
                cases = self._edge_cases(variant, constants)
                # Then sizes leave out nothing.
                if not any(each.partial for each in variant.within):
                    reach = -1 if self.reach is None else self.reach
                    cases = (each for each in cases if size_of(variant.space, each) > reach)
                recipes = islice(cases, most)
                if failure := self._try(variant, recipes, "edges"):
                    return self._shrunk(failure)
        return None

    def _edge_cases(self, variant: Variant, constants: Constants) -> Iterator[Recipe]:
        space, rng = variant.space, random.Random(0)
        written, edges = values_from(cache(constants.of_type)), values_from(edges_of)
        for wanted in (written, edges, constant_lengths(constants, self.reach or 0, rng)):
            yield from each_in_turn(space, wanted, rng)
        indices = [each for each in variant.within if written(each) or edges(each)]
        # A lone number or text has had all its values by now.
        in_a_list = any(isinstance(x, Lists) and x not in indices for x in variant.within)
        if len(indices) > (0 if in_a_list else 1):
            for wanted in (values_from(constants.as_written), written):
                yield from combinations(space, wanted, self.profile.budget // 8)
            for wanted in (
                written,
                edges,
                lambda x: written(x) if rng.random() < 0.5 else edges(x),
            ):
                yield from (mixed(space, wanted, rng) for _ in range(self.profile.budget // 50))

    def scatter(self) -> Failure | None:
        """Try cases of middling size, which are random but the same in every run."""

        def picks(progress: Enumeration) -> Iterator[Recipe]:
            variant, rng = progress.variant, random.Random(0)
            count = progress.budget // 8 if variant.wide and self.profile.lengths else 0
            if not any(isinstance(x, Lists) and x.element.largest for x in variant.within):
                count //= 4  # Then enumeration has covered much of the same ground.
            return (variant.space.pick(scale, rng) for scale in islice(cycle(_SCALES), count))

        return self._beyond(picks, STREAM_DEPTH)

    def sample(self, database: LawDatabase | None) -> Failure | None:
        examples = self.options.examples or self.profile.examples
        if (self.drawn or self.reach is None) and not self.options.examples:
            examples = max(examples * 5, _FEWEST_EXAMPLES)
        examples = max(examples, self.options.fewest_examples)
        if self.complete or not examples:
            return None
        variants = [each for each in self.variants if not each.brief]
        strategy = st.one_of([st.tuples(st.just(v), recipes_of(v)) for v in variants])
        options, met = replace(self.options, examples=examples, database=database), self.trial.met
        try:
            return self._shrunk(sample(self.trial, strategy, options, self._note_size))
        finally:
            self.counts["sampled"] += self.trial.met - met

    # What the stages share

    def _beyond(
        self, recipes_for: Callable[[Enumeration], Iterable[Recipe]], depth: int = DEEP // 50
    ) -> Failure | None:
        for progress in self._progress:
            variant = progress.variant
            kept = all(each.kept for each in variant.drawn)
            if progress.complete or variant.brief or not kept:
                continue
            with suppress(InvalidValue):  # A type in it has no values at all.
                for recipe in recipes_for(progress):
                    met = self.trial.met
                    if failure := self._try(variant, [recipe], "long", depth):
                        return self._shrunk(failure)
                    if self.trial.met > met:
                        self._note_size(variant, recipe)
        return None

    def _try(
        self, variant: Variant, recipes: Iterable[Recipe], stage: str, depth: int = STREAM_DEPTH
    ) -> Failure | None:
        met = self.trial.met
        try:
            if all(each.kept for each in variant.drawn):
                return self.trial.sweep(recipes, variant, depth)
            few = 20 if met < 100 else 3  # Bugs gather at the smallest inputs.
            return next(filter(None, (self._redrawn(variant, x, few) for x in recipes)), None)
        finally:
            self.counts[stage] += self.trial.met - met

    def _redrawn(self, variant: Variant, recipe: Recipe, examples: int) -> Failure | None:
        """Let Hypothesis vary what comes from strategies, and nothing else."""
        strategy = st.tuples(st.just(variant), redrawing(variant.space, recipe))
        options = replace(self.options, examples=examples, database=None)
        return sample(self.trial, strategy, options, self._note_size)

    def _shrunk(self, failure: Failure | None) -> Failure | None:
        if failure and (variant := failure.variant) and Phase.shrink in self.options.phases:
            trial = self.trial
            shrink(
                variant.space,
                failure.recipe,
                lambda each: trial.retry(each, variant) if trial.pace.has_time_for(2) else None,
            )
            return self.trial.failure
        return failure

    def _finished(self, failure: Failure) -> Failure:
        """Shrink what came from strategies, and restore the inputs that the law may have
        changed.
        """
        trial, variant = self.trial, failure.variant
        if variant and variant.drawn and Phase.shrink in self.options.phases:
            counts = trial.met, trial.unmet
            with suppress(MalformedLaw):  # A failure stands, however its strategy behaves later.
                failure = self._redrawn(variant, failure.recipe, 200) or failure
            trial.met, trial.unmet = counts
        if (variant := failure.variant) and variant.mutable:
            failure.case = variant.case(failure.recipe)
            if any(each.partial and each.children for each in variant.within):
                # This fills in the rows of generated functions.
                trial.retry(snapshot(failure.case))
        elif failure.variant is None:
            failure.case = failure.recipe
        return failure

    def _note_size(self, variant: Variant, recipe: Recipe) -> None:
        sizes = chain.from_iterable(map(_magnitudes, variant.space.children, recipe))
        self.largest = max(self.largest, *sizes, 0)


def _has_more_than_draws(variant: Variant) -> bool:
    return any(
        part not in variant.drawn and (part.largest or part.count(0) > 1)
        for part in variant.space.children
    )


def _magnitudes(space: object, recipe: Recipe) -> Iterator[int]:
    """Yield a list's length or a number's magnitude."""
    while isinstance(space, Mapped | Sum) and not space.partial:
        ((space, recipe),) = space.parts(recipe)
    if isinstance(space, Numbers | Lists):
        yield abs(recipe) if isinstance(space, Numbers) else len(recipe)
