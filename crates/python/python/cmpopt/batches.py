"""Judges that answer many questions at once, and so make a solver wait fewer times.

Each function here returns an oracle for any solver. A `width` is the most questions in a batch.
"""

import asyncio
import queue
import threading
import weakref
from collections.abc import Callable, Coroutine, Iterator, Sequence
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmpopt.oracles import Batched

T = TypeVar("T")
Arguments = tuple[Any, ...]


def _signs(replies: ArrayLike, count: int) -> NDArray[np.int8]:
    array = np.asarray(replies)
    if array.shape != (count,) or array.dtype.kind not in "ifO" or (array != array).any():
        raise TypeError(f"the oracle must return {count} signed numbers, one for each question")
    return (array > 0).astype(np.int8) - (array < 0).astype(np.int8)


def by_masks(
    judge: Callable[[NDArray[np.bool_], NDArray[np.bool_]], ArrayLike], width: int = 256
) -> Batched:
    """`judge(a, b)` gets a row of booleans for each question, with a column for each element.

    It returns a number for each row, negative where `a` costs less. A mask cannot show that a walk
    repeats an arc, so walks need `by_differences`.
    """

    def call(count: int, elements: int, *sides: bytes) -> NDArray[np.int8]:
        packed = (np.frombuffer(side, np.uint8).reshape(count, -1) for side in sides)
        a, b = (np.unpackbits(rows, 1, elements, "little").view(np.bool_) for rows in packed)
        return _signs(judge(a, b), count)

    return Batched("masks", call, width)


@dataclass(frozen=True)
class Differences:
    """What sets the two sides of `count` questions apart, as a sparse matrix.

    Entry i says that in `question[i]`, side a has `element[i]` over side b if `sign[i]` is 1, and
    the other way round if it is -1.
    """

    count: int
    question: NDArray[np.int64]
    element: NDArray[np.int64]
    sign: NDArray[np.int64]

    def weigh(self, weights: ArrayLike) -> NDArray[Any]:
        """For each question, the weight of side a less that of side b."""
        terms = np.asarray(weights)[self.element] * self.sign
        sums = np.zeros(self.count, terms.dtype)
        np.add.at(sums, self.question, terms)
        return sums


def by_differences(judge: Callable[[Differences], ArrayLike], width: int = 1024) -> Batched:
    """For costs that are sums over elements. `judge` returns a number for each question."""

    def call(count: int, *entries: NDArray[np.int64]) -> NDArray[np.int8]:
        return _signs(judge(Differences(count, *entries)), count)

    return Batched("differences", call, width)


def _as_they_come(futures: Sequence[Future[Any]]) -> Iterator[tuple[int, Any]]:
    """After a failure, answers that are under way still arrive, and then it is raised."""
    positions = {future: position for position, future in enumerate(futures)}
    failure = None
    try:
        for future in as_completed(futures):
            if future.exception() is None:
                yield positions[future], future.result()
            failure = failure or future.exception()
    finally:
        for future in futures:
            future.cancel()
    if failure is not None:
        raise failure


def on_executor(oracle: Callable[..., Any], executor: Executor, width: int) -> Batched:
    """Runs a plain `oracle` on `executor`. Its number of workers is a good `width`."""

    def call(batch: list[Arguments]) -> Iterator[tuple[int, Any]]:
        return _as_they_come([executor.submit(oracle, *arguments) for arguments in batch])

    return Batched("lists", call, width)


def _serve(loop: asyncio.AbstractEventLoop) -> None:
    loop.run_forever()
    loop.close()


def from_async(
    oracle: Callable[..., Coroutine[Any, Any, Any]],
    limit: int,
    *,
    loop: asyncio.AbstractEventLoop | None = None,
) -> Batched:
    """Runs an `async` oracle, with at most `limit` calls under way.

    They run on a loop of their own, unless `loop` is given. That must be running, and the solver
    must be on another thread, as under `asyncio.to_thread`.
    """
    running = loop or asyncio.new_event_loop()
    slots = asyncio.Semaphore(limit)

    async def limited(arguments: Arguments) -> Any:
        async with slots:
            return await oracle(*arguments)

    def call(batch: list[Arguments]) -> Iterator[tuple[int, Any]]:
        if asyncio._get_running_loop() is running:
            raise RuntimeError("the solver would block the oracle's loop; use asyncio.to_thread")
        started = [asyncio.run_coroutine_threadsafe(limited(each), running) for each in batch]
        return _as_they_come(started)

    if loop is None:
        threading.Thread(target=_serve, args=[running], daemon=True).start()
        weakref.finalize(call, running.call_soon_threadsafe, running.stop)
    return Batched("lists", call, limit)


@dataclass(frozen=True)
class Prompt:
    """An open question. `arguments` are those that a plain oracle would get."""

    id: int
    arguments: Arguments


class Dialogue(Generic[T]):
    """Ask and tell, for callers that cannot wait in a callback.

    `solve(oracle)` runs on a thread of its own. It may wrap the oracle in a `Judge` with a
    transcript, which then gets each answer as it is told.
    """

    def __init__(self, solve: Callable[[Batched], T], width: int = 1) -> None:
        self._batches: queue.Queue[list[Arguments]] = queue.Queue()
        self._replies: queue.Queue[tuple[int, Any] | None] = queue.Queue()
        self._open: dict[int, Prompt] = {}
        self._first = self._asked = 0
        self._result: Future[T] = Future()
        # A person is likely at the other end, and would wonder at a repeated question.
        oracle = Batched("lists", self._post, width, _checks=0)
        threading.Thread(target=self._run, args=[solve, oracle], daemon=True).start()

    def _run(self, solve: Callable[[Batched], T], oracle: Batched) -> None:
        try:
            self._result.set_result(solve(oracle))
        except BaseException as error:
            self._result.set_exception(error)
        self._batches.put([])

    def _post(self, batch: list[Arguments]) -> Iterator[tuple[int, Any]]:
        self._batches.put(batch)
        for _ in batch:
            if (reply := self._replies.get()) is None:
                raise InterruptedError("the dialogue was finished with questions left")
            yield reply

    def ask(self) -> list[Prompt]:
        """The open questions, to be answered in any order. Empty once the solver has ended."""
        if not self._open and not self._result.done():
            batch = self._batches.get()
            self._open = {id: Prompt(id, each) for id, each in enumerate(batch, self._asked)}
            self._first = self._asked
            self._asked += len(batch)
        return [] if self._result.done() else list(self._open.values())

    def tell(self, id: int, reply: Any) -> None:
        """Answers an open question with what a plain oracle would return."""
        if self._open.pop(id, None) is None:
            raise ValueError(f"question {id} is not open")
        self._replies.put((id - self._first, reply))

    def finish(self) -> T:
        """What `solve` returned or raised. With questions left, that is `InterruptedError`."""
        self._replies.put(None)
        return self._result.result()
