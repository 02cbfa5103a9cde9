"""The 200-voice scene beside the first release, and at lower detail: scripts/bench detail

All play that release's patches and the same events, a tenth of a second at a time and in turn.
"""

import ctypes
import tempfile
from pathlib import Path

import numpy as np
from libthrum import FIRST_RELEASE, RATE, Library, first_release
from scene import scene, trigger_rates
from scipy.signal import welch

STEP_SECONDS = 0.1
WARM_UP_STEPS = 50
STEPS = 120
DETAILS = (1, 0.5, 0.25, 0)


def bark_levels(samples):
    hertz, power = welch(samples, RATE, nperseg=8192)
    bark = (26.81 * hertz / (1960 + hertz) - 0.53).clip(0, 24).astype(int)
    return 10 * np.log10(np.bincount(bark, power.sum(axis=0)))


def main():
    old = first_release()
    before, now = Library(old / "build"), Library()
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "scene.yaml"
        rates = trigger_rates(Path(name), old / "patches")
        path.write_text(scene(old / "patches"))
        players = [(library, library.create(library.load(path)[0])) for library in
                   [before, *[now] * len(DETAILS)]]
    for (_, instance), detail in zip(players[1:], DETAILS):
        now.call("instance_set_detail", instance, ctypes.c_float(detail))

    draw = np.random.default_rng(1)
    sounds = np.ones((STEPS, len(players), 2, round(STEP_SECONDS * RATE)), np.float32)
    spent = np.zeros((STEPS, len(players)))
    for step in range(-WARM_UP_STEPS, STEPS):
        hits = [
            (trigger, draw.uniform(0, STEP_SECONDS), draw.uniform(0.5, 1))
            for trigger, rate in enumerate(rates, 1)
            for _ in range(draw.poisson(rate * STEP_SECONDS))
        ]
        for i, (library, instance) in enumerate(players):
            for hit in hits:
                library.fire(instance, *hit)
            spent[step, i] = library.process(instance, sounds[step, i])

    shares = spent.mean(axis=0) / STEP_SECONDS
    levels = [bark_levels(np.hstack(sounds[:, i])) for i in range(len(players))]
    for label, share, level in zip([FIRST_RELEASE, *DETAILS], shares, levels):
        print(
            f"{label:>8}: {100 * share:4.1f} % of a core, {share / shares[0]:.2f} of the release's"
            f" time, {share / shares[1]:.2f} of full detail's;"
            f" Bark bands within {np.abs(level - levels[0]).max():.2f} dB"
        )


if __name__ == "__main__":
    main()
