from threading import Event, Thread

import numpy as np

from analyses.engine.caching import cached_property, remembered


class Work:
    def __init__(self, then=lambda: None):
        self.then, self.done = then, 0

    @cached_property
    def slow(self):
        return self.then()

    @remembered
    def twice(self, value):
        self.done += 1
        return 2 * value


def test_one_object_that_waits_holds_up_no_other():
    """As a save does while a child process builds its fault tree."""
    started, other_done = Event(), Event()
    waiting = Work(lambda: started.set() or other_done.wait(10))
    thread = Thread(target=lambda: waiting.slow)
    thread.start()
    started.wait()
    assert Work(other_done.set).slow is None
    thread.join()
    assert waiting.slow is True


def test_answers_are_kept_by_object_and_argument_but_not_for_trials():
    one, other = Work(), Work()
    assert [one.twice(1), one.twice(2), one.twice(1), other.twice(1)] == [2, 4, 2, 2]
    assert (one.done, other.done) == (2, 1)
    assert [one.twice(np.array([n, 0])).tolist() for n in (1, 3)] == [[2, 0], [6, 0]]
