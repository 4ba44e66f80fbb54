# SPDX-License-Identifier: GPL-2.0-only
"""A CPU that takes a frame interrupt and a timer's, whenever its other work lets it. In ns."""
import bisect
import math

# From an interrupt's cause to its handler, and from there to the thread.
LATENCY = 5000


class Spells:
    """Times in which something cannot run, as (start, end) in order."""

    def __init__(self, spells=()):
        self.spells = list(spells)
        self.starts = [start for start, _ in self.spells]

    def over(self, time):
        """The first instant from time on that is in none."""
        index = bisect.bisect_right(self.starts, time) - 1
        return max(time, self.spells[index][1]) if index >= 0 else time


def periodic(busy, period, start, end):
    return Spells((time, time + busy) for time in range(start, end, period))


def watch(judge, frames, end, deaf=Spells(), busy=None):
    """The first verdict and its time, or (None, None).

    frames has the ends of the frames. Interrupts are disabled while deaf. With busy, the
    frame interrupt has a thread, which a task holds up in those spells. Of two interrupts
    that wait, the timer's is taken first: that is the worse for the judge.
    """
    frames, index, now, thread = [*frames, math.inf], 0, 0, math.inf
    while now < end:
        timer = max(deaf.over(judge.due), now) + LATENCY
        hard = max(deaf.over(frames[index]), now) + LATENCY
        # Whatever a spell has held up runs before the next spell begins.
        if timer <= min(hard, thread) and not (frames[index] <= now < judge.due):
            now, verdict = timer, judge.check(timer, thread < math.inf)
        elif thread <= hard and thread < math.inf:
            now, thread = max(thread, now), math.inf
            verdict = judge.frame(now)
        else:
            now, verdict = hard, None
            index = bisect.bisect_right(frames, now)
            if not busy:
                verdict = judge.frame(now)
            elif thread == math.inf:
                thread = now + LATENCY
                while thread != (later := deaf.over(busy.over(thread))):
                    thread = later
        if verdict:
            return verdict, now
    return None, None
