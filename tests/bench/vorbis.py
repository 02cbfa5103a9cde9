"""What a patch costs beside decoding its own render from Vorbis: scripts/bench vorbis [NAME]...

It plays the first release's library patches, kept sounding, in that release and in this build. The
Vorbis file has libsndfile's default quality, 4. Each time is the least of three, without start-up.
A NAME picks the patches whose paths hold it; those in `neural` must be picked so.
"""

import io
import statistics
import sys
import time

import numpy as np
import soundfile
from libthrum import FIRST_RELEASE, RATE, Library, first_release

SECONDS = 8
RUNS = 3


def decoding_seconds(encoded, out):
    with soundfile.SoundFile(io.BytesIO(encoded)) as file:
        start = time.process_time()
        file.read(out=out)
        return time.process_time() - start


def measure(path, libraries):
    """The times of Vorbis and of each library, and how far their sounds are apart, in dB."""
    period = libraries[0].busy_period(path)
    encoded, times = None, []
    for _ in range(RUNS):
        sounds, spent = zip(*(library.play(path, SECONDS, period) for library in libraries))
        if encoded is None:
            encoded = io.BytesIO()
            soundfile.write(encoded, sounds[0], RATE, format="OGG")
        times.append([decoding_seconds(encoded.getvalue(), np.ones(sounds[0].shape, "f4")), *spent])
    apart = np.sum((sounds[0] - sounds[1]) ** 2) / np.sum(sounds[0] ** 2)
    return *np.min(times, axis=0), 10 * np.log10(apart + 1e-20)


def main():
    old = first_release()
    libraries = [Library(old / "build"), Library()]
    rows = []
    print(f"{'':28}{FIRST_RELEASE:>8}{'now':>8}{'faster':>8}{'real time':>11}{'apart':>10}")
    for path in sorted((old / "patches").glob("*/*.yaml")):
        name = f"{path.parent.name}/{path.stem}"
        picked = [word in name for word in sys.argv[1:]] or [path.parent.name != "neural"]
        if path.parent.name == "parts" or not any(picked):
            continue
        vorbis, before, now, apart = measure(path, libraries)
        rows.append([before / vorbis, now / vorbis, before / now])
        ratios = "".join(f"{x:7.2f}x" for x in rows[-1])
        print(f"{name:28}{ratios}{SECONDS / now:10.0f}x{apart:7.0f} dB", flush=True)
    for label, summary in (("median", statistics.median), ("greatest", max)):
        print(f"{label:28}" + "".join(f"{summary(column):7.2f}x" for column in zip(*rows)))


if __name__ == "__main__":
    main()
