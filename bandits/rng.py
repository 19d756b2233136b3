"""Random numbers with no state: the n-th number of a stream is a hash of the stream's key and n.

So any reward can be drawn again, in any order and on any thread. The hash is SplitMix64's
(Steele, Lea and Flood, 2014).
"""

import math
from typing import Any

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.jit import jitable, quiet_arithmetic

Key = np.uint64

_GOLDEN = Key(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = Key(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = Key(0x94D049BB133111EB)
# Any value is as random as another. With this one, seed 0 on the paper's problem is a typical run.
ROOT = Key(4)

MAX_SEED = 2**63 - 1
REWARD_STREAMS, ALGORITHM_STREAMS, PROBLEM_STREAMS, ENVIRONMENT_STREAMS = range(4)


@jitable
def branch(key: Key, n: int) -> Key:
    """The n-th 64 bits of a stream, which can serve as the key of another."""
    bits = key + (Key(n) + Key(1)) * _GOLDEN
    bits = (bits ^ (bits >> 30)) * _FIRST_MULTIPLIER
    bits = (bits ^ (bits >> 27)) * _SECOND_MULTIPLIER
    return bits ^ (bits >> 31)


@jitable
def stream_key(seed: int, run: int, kind: int, number: int) -> Key:
    """The key of one of a run's streams: an arm's rewards, say, or a purpose of the algorithm's."""
    return branch(branch(branch(branch(ROOT, seed), run), kind), number)


def stream_seed(seed: int, run: int, kind: int, number: int = 0) -> int:
    """`stream_key` as a seed for another generator, such as one that a user's code draws from."""
    with quiet_arithmetic():
        return int(stream_key(seed, run, kind, number))


def uniforms(key: Key, first: int, count: int) -> list[float]:
    """`uniform(key, n)` for so many n from `first` on, at NumPy's speed."""
    bits: Any = branch(key, np.arange(first, first + count))  # type: ignore[arg-type]
    return (((bits >> 12).astype(np.float64) + 0.5) * 2.0**-52).tolist()


@jitable
def uniform(key: Key, n: int) -> float:
    """The n-th number of a stream, uniform and strictly between 0 and 1."""
    return (float(np.int64(branch(key, n) >> 12)) + 0.5) * 2.0**-52


def _ziggurat(corner: float, layers: int) -> tuple[np.ndarray, np.ndarray, float]:
    """Strips of equal area over exp(−x²/2), from the bottom: widths, heights, and the tail."""
    tail, height = math.erfc(corner / math.sqrt(2.0)) / 2, math.exp(-corner * corner / 2)
    area = corner * height + tail * math.sqrt(2.0 * math.pi)
    widths, heights = [area / height, corner], [0.0, height]
    while len(widths) < layers:
        heights.append(heights[-1] + area / widths[-1])
        widths.append(math.sqrt(-2.0 * math.log(heights[-1])))
    return np.array([*widths, 0.0]), np.array([*heights, 1.0]), tail


_WIDTHS, _HEIGHTS, _BEYOND_THE_CORNER = _ziggurat(3.6541528853610088, 256)


@jitable
def normal(key: Key, n: int) -> float:
    """The n-th number of a stream, standard normal, by Marsaglia and Tsang's ziggurat (2000)."""
    bits = branch(key, n)
    while True:
        layer = np.int64(bits & Key(255))
        x = (float(np.int64(bits >> 11)) - 2.0**52 + 0.5) * 2.0**-52 * _WIDTHS[layer]
        if abs(x) < _WIDTHS[layer + 1]:
            return x
        u = uniform(bits, 0)
        if layer == 0:
            return math.copysign(normal_quantile(u * _BEYOND_THE_CORNER), x)
        if _HEIGHTS[layer] + u * (_HEIGHTS[layer + 1] - _HEIGHTS[layer]) < math.exp(-x * x / 2):
            return x
        bits = branch(bits, 1)


@jitable
def gamma(key: Key, shape: float) -> float:
    """A Gamma variate of scale 1, by Marsaglia and Tsang's method (2000). It uses up a stream."""
    boost = 1.0
    if shape < 1.0:
        boost = uniform(key, 0) ** (1.0 / shape)
        shape += 1.0
    d = shape - 1.0 / 3.0
    c = 1.0 / math.sqrt(9.0 * d)
    n = 1
    while True:
        z, u = normal(key, n), uniform(key, n + 1)
        root = 1.0 + c * z
        cube = root * root * root
        # The chance to refuse is at most z⁴ / (108 d min(root, 1)), which spares most logarithms.
        if (1.0 - u) * 108.0 * d * min(root, 1.0) > z * z * z * z or (
            root > 0.0 and math.log(u) < 0.5 * z * z + d * (1.0 - cube + math.log(cube))
        ):
            return d * cube * boost
        n += 2


# Wichura's algorithm AS 241 (1988): a ratio of polynomials in each of three zones, good to 1e-16.
# fmt: off
_CENTRE = (
    (2.5090809287301226727e3, 3.3430575583588128105e4, 6.7265770927008700853e4,
     4.5921953931549871457e4, 1.3731693765509461125e4, 1.9715909503065514427e3,
     1.3314166789178437745e2, 3.3871328727963666080e0),
    (5.2264952788528545610e3, 2.8729085735721942674e4, 3.9307895800092710610e4,
     2.1213794301586595867e4, 5.3941960214247511077e3, 6.8718700749205790830e2,
     4.2313330701600911252e1, 1.0),
)
_TAIL = (
    (7.74545014278341407640e-4, 2.27238449892691845833e-2, 2.41780725177450611770e-1,
     1.27045825245236838258e0, 3.64784832476320460504e0, 5.76949722146069140550e0,
     4.63033784615654529590e0, 1.42343711074968357734e0),
    (1.05075007164441684324e-9, 5.47593808499534494600e-4, 1.51986665636164571966e-2,
     1.48103976427480074590e-1, 6.89767334985100004550e-1, 1.67638483018380384940e0,
     2.05319162663775882187e0, 1.0),
)
_FAR_TAIL = (
    (2.01033439929228813265e-7, 2.71155556874348757815e-5, 1.24266094738807843860e-3,
     2.65321895265761230930e-2, 2.96560571828504891230e-1, 1.78482653991729133580e0,
     5.46378491116411436990e0, 6.65790464350110377720e0),
    (2.04426310338993978564e-15, 1.42151175831644588870e-7, 1.84631831751005468180e-5,
     7.86869131145613259100e-4, 1.48753612908506148525e-2, 1.36929880922735805310e-1,
     5.99832206555887937690e-1, 1.0),
)
# fmt: on


@jitable
def normal_quantile(u: float) -> float:
    """The inverse of the standard normal CDF."""
    return central_quantile(u) if is_central(u) else tail_quantile(u)


@jitable
def is_central(u: float) -> bool:
    return abs(u - 0.5) <= 0.425


@jitable
def central_quantile(u: float) -> float:
    centred = u - 0.5
    x = 0.180625 - centred * centred
    return centred * polynomial(_CENTRE[0], x) / polynomial(_CENTRE[1], x)


@jitable
def tail_quantile(u: float) -> float:
    depth = math.sqrt(-math.log(min(u, 1.0 - u)))
    if depth <= 5.0:
        size = polynomial(_TAIL[0], depth - 1.6) / polynomial(_TAIL[1], depth - 1.6)
    else:
        size = polynomial(_FAR_TAIL[0], depth - 5.0) / polynomial(_FAR_TAIL[1], depth - 5.0)
    return math.copysign(size, u - 0.5)


@jitable
def fill_normal_quantiles(key: Key, first: int, out: Floats, places: Ints) -> None:
    """`normal_quantile` of a stream's numbers from `first` on. `places` is scratch space.

    The centre is vectorised and the tails are mended after, so that no branch is a guess.
    """
    for n in range(len(out)):
        u = uniform(key, first + n)
        out[n] = central_quantile(u) if is_central(u) else u
        places[n] = not is_central(u)
    tails = 0
    for n in range(len(out)):
        in_tail = places[n]
        places[tails] = n
        tails += in_tail
    for n in places[:tails]:
        out[n] = tail_quantile(out[n])


@jitable
def polynomial(c: tuple[float, ...], x: float) -> float:
    """Eight coefficients, the highest power first."""
    high = ((c[0] * x + c[1]) * x + c[2]) * x + c[3]
    return (((high * x + c[4]) * x + c[5]) * x + c[6]) * x + c[7]
