"""Decides how to call a user's class, from its methods' names and signatures. It calls nothing.

A decision is a `Call`: which of our values, each named by its role, goes to which parameter.
"""

import inspect
import re
from collections.abc import Callable, Mapping
from functools import partial
from inspect import Parameter, Signature
from itertools import chain
from numbers import Integral, Real
from typing import Any, NamedTuple, NoReturn

from bandits.algorithms.policies.faults import PolicyError, class_of, place_of
from bandits.errors import showable


class Methods(NamedTuple):
    choose: str
    learn: str
    starts: tuple[str, ...]  # those that it has are called before a run


class Call(NamedTuple):
    positional: tuple[str, ...]  # roles
    named: Mapping[str, str]  # roles, by parameter

    @property
    def roles(self) -> set[str]:
        return {*self.positional, *self.named.values()}


CONVENTIONS = (
    Methods("select_arm", "update", ("initialize", "reset")),
    Methods("chooseArmToPlay", "receiveReward", ("clear",)),
    Methods("choice", "getReward", ("startGame",)),
    Methods("play", "update", ("reset",)),
    Methods("give_pull", "get_reward", ("reset",)),
)
NEEDED = "the methods select_arm() and update(arm, reward), or " + ", or ".join(
    f"{methods.choose} and {methods.learn}" for methods in CONVENTIONS[1:]
)

# Each pattern is for a whole name, as `words` spells it.
_ARM_WORD = "(arm|action|bandit|machine|lever)"
COUNT = re.compile(
    rf"(k|n|nb|nbr|no|num|number|total|count)_?(of_?)?{_ARM_WORD}s?|(arm|action|bandit)s|n_?a"
    rf"|{_ARM_WORD}s?_?(count|num|number|n|size|dim)"
)
PERHAPS_COUNT = re.compile(r"k|n|size|(n|nb|num)_?(options|choices)")
SEED = re.compile(r"((random|rand|rng|np|numpy|base|master)_)?seed(_val|_value)?|random_state")
_HORIZON = re.compile(r"(\w+_)?horizon")
_STATE = re.compile(r"\w*(state|obs|observation)|s|s_?(next|prime)")
_ARM = re.compile(rf"(\w+_)?({_ARM_WORD}|choice)(_?(id|idx|index|num|number|pulled|chosen|taken))?")
_REWARD = re.compile(r"(\w+_)?(reward|rew|payoff|payout)(_(t|value|received|observed))?|r(_?t)?")
_LOSS = re.compile(r"(\w+_)?(loss|cost|regret)")
_CHOOSING = re.compile(rf"(select|choose|pick|next|give)_?({_ARM_WORD}|pull)\w*|get_(arm|action)")
_NOT_A_COUNT = re.compile(
    r"(\w+_)?(e|eps|epsilon|alpha|beta|gamma|delta|eta|tau|sigma|lambda|lam|mu|rho|theta|xi|c|p|q|t"
    r"|temp|temperature|lr|rate|decay|bonus|scale|prior|priors|confidence|explore|exploration|init"
    r"|initial|optimism|prob|probs|probability|variance|std|threshold|discount|horizon|window|budget"
    r"|time|timesteps|step|steps|rounds|trials|iterations|episodes|samples|means|name|label|verbose"
    r"|period|debug|env|environment|problem|graph|config|params)\d*(_\w+)?"
)
_OFFERED = {name: name for name in ("neighbours", "family", "payoffs", "rng")}
_OFFERED["neighbors"] = "neighbours"
_ANYTHING = inspect.signature(lambda *arguments, **named: None)


def words(name: str) -> str:
    """A name in lower case, with single underscores: `_nbArms` gives nb_arms."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_+", "_", name).lower().strip("_")


def methods_of(target: object) -> Methods | None:
    """The convention that a class, a partial of one, or an instance follows, if any."""
    owner = class_of(target) if isinstance(target, partial) else target
    for methods in CONVENTIONS:
        if all(callable(getattr(owner, name, None)) for name in methods[:2]):
            return methods
    return None


def missing_methods(kind: type) -> str:
    """For a class that follows no convention but seems meant as an algorithm, what it lacks."""
    has = dict(inspect.getmembers(kind, inspect.isfunction))
    choosing = [name for name in has if _CHOOSING.fullmatch(words(name))]
    learning = [name for name in has if len(_arm_and_reward(_signature(has[name]))) == 2]
    if not choosing and not learning:
        return ""
    nearest = max(CONVENTIONS, key=lambda each: 2 * (each.choose in has) + (each.learn in has))
    wanted = {nearest.choose: "()", nearest.learn: "(arm, reward)"}
    lacking = " and ".join(name + rest for name, rest in wanted.items() if name not in has)
    found = " and ".join(dict.fromkeys([*choosing, *learning]))
    return f"{kind.__name__}{_aside(kind)} lacks the method {lacking}. It has {found}."


def takes_graph(target: object) -> bool:
    return any(_OFFERED.get(name) == "neighbours" for name in _constructor(target).parameters)


def constructor_call(target: Any) -> Call:
    """For a class or a partial of one: the number of arms, and whatever else of ours it names."""
    kind, signature = class_of(target), _constructor(target)
    bound = target.keywords if isinstance(target, partial) else {}
    roles = _named_roles(signature) | {
        name: role for name, role in _OFFERED.items() if name in signature.parameters
    }
    roles = {name: role for name, role in roles.items() if name not in bound or role == "seed"}
    free = [each for each in signature.parameters.values() if each.name not in bound]
    count = _count_parameter(free, roles, may_guess=not hasattr(kind, "initialize"))
    # In a partial, the first parameter that is left need not be the class's first.
    if count and (_is_required(count) or _names_count(count) or not isinstance(target, partial)):
        roles[count.name] = "count"
    if call := _call(signature, roles):
        return call
    name = kind.__name__
    message = (
        f"{name}{_shown(signature)} needs more than the number of arms, and is called as "
        f"{name}(n_arms). Give those arguments defaults, or use an instance: mine = {name}(…)."
    )
    place = place_of(kind.__init__) or place_of(kind)  # type: ignore[misc]
    raise PolicyError(showable(message + (place and f" It is{place[1:]}.")))


def start_call(name: str, method: Callable[..., Any]) -> Call:
    signature = _signature(method)
    roles = _named_roles(signature)
    count = _count_parameter(list(signature.parameters.values()), roles, may_guess=True)
    if count and (
        name == "initialize"
        or _is_required(count)
        or (_names_count(count) and count.default is not None)
    ):
        roles[count.name] = "count"
    return _call(signature, roles) or _refuse(name, method, "n_arms" * (name == "initialize"))


def choose_call(name: str, method: Callable[..., Any]) -> Call:
    signature = _signature(method)
    return _call(signature, _states(signature)) or _refuse(name, method, "")


def learn_call(name: str, method: Callable[..., Any]) -> Call:
    """The arm and the reward by their names, and else in that order."""
    signature = _signature(method)
    roles, names = _arm_and_reward(signature), list(signature.parameters)
    if len(roles) == 2 and (call := _call(signature, _states(signature) | roles)):
        return call
    is_swapped = [roles.get(each) for each in names[:2]] in (["reward", None], [None, "arm"])
    pair = ("reward", "arm") if is_swapped else ("arm", "reward")
    for order in (pair, ("state", "arm", "reward", "state")):  # the second is from RL
        given = dict(zip(names, order, strict=False))
        is_loss = any(_LOSS.fullmatch(words(each)) for each in given)
        agrees = all(given.get(each, role) == role for each, role in roles.items())
        if agrees and not is_loss and _binds(signature, Call(order, {})):
            return Call(order, {})
    _refuse(name, method, "arm, reward")


def _arm_and_reward(signature: Signature) -> dict[str, str]:
    """The first parameter that is named as each. One with a default needs the plain word."""
    found: dict[str, str] = {}
    for role, pattern in (("reward", _REWARD), ("arm", _ARM)):
        for name, parameter in signature.parameters.items():
            is_named = pattern.fullmatch(words(name)) or (found and name == "a")
            is_plain = name in ("arm", "action", "reward")
            if is_named and name not in found and (is_plain or _is_required(parameter)):
                found[name] = role
                break
    return found


def _named_roles(signature: Signature) -> dict[str, str]:
    """What a parameter requires by name, and any seed. A seed of None already follows the run."""
    roles = _states(signature)
    for name, parameter in signature.parameters.items():
        is_required = _is_required(parameter)
        if SEED.fullmatch(words(name)) and (is_required or _is_whole(parameter.default)):
            roles[name] = "seed"
        elif is_required and name in _OFFERED:
            roles[name] = _OFFERED[name]
        elif is_required and _HORIZON.fullmatch(words(name)):
            roles[name] = "horizon"
    return roles


def _states(signature: Signature) -> dict[str, str]:
    """Code from reinforcement learning takes states, of which a bandit has one."""
    required = [name for name, each in signature.parameters.items() if _is_required(each)]
    return {name: "state" for name in required if _STATE.fullmatch(words(name))}


def _count_parameter(
    parameters: list[Parameter], roles: Mapping[str, str], may_guess: bool
) -> Parameter | None:
    """One that is named like the number of arms, or else the first, unless that cannot be it."""
    if not parameters:
        return None
    first, name = parameters[0], words(parameters[0].name)
    has_meaning = first.name in roles or _NOT_A_COUNT.fullmatch(name) or SEED.fullmatch(name)
    fits = first.default is Parameter.empty or _is_whole(first.default)
    is_guess = may_guess and fits and not has_meaning and first.kind <= Parameter.VAR_POSITIONAL
    guesses, named = [first] * is_guess, list(filter(_names_count, parameters))
    by_preference = chain(
        filter(_is_required, named),
        (each for each in named if COUNT.fullmatch(words(each.name))),
        filter(_is_required, guesses),
        (each for each in named if each is first or words(each.name) == "k"),
        guesses,
    )
    return next(by_preference, None)


def _names_count(parameter: Parameter) -> bool:
    name, default = words(parameter.name), parameter.default
    if default is Parameter.empty or default is None or _is_whole(default):
        return bool(COUNT.fullmatch(name) or PERHAPS_COUNT.fullmatch(name))
    return isinstance(default, Real) and bool(COUNT.fullmatch(name))


def _is_required(parameter: Parameter) -> bool:
    is_variadic = parameter.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
    return parameter.default is Parameter.empty and not is_variadic


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _signature(function: Any) -> Signature:
    try:
        return inspect.signature(function)
    except (ValueError, TypeError):  # it has none to read, so the call must tell
        return _ANYTHING


def _constructor(target: object) -> Signature:
    """That of a base class, where the class's own only passes on whatever it is given."""
    if isinstance(target, partial):
        return _signature(target)
    variadic = [Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD]
    for base in class_of(target).__mro__[:-1]:
        parameters = (signature := _signature(base)).parameters.values()
        if parameters and [each.kind for each in parameters] != variadic:
            return signature
    return _signature(class_of(target))


def _call(signature: Signature, roles: Mapping[str, str]) -> Call | None:
    """By position as far as there is no gap, and then by name. None if that is not enough."""
    positional, named = [], dict(roles)
    for name, parameter in signature.parameters.items():
        if name not in named or parameter.kind > Parameter.VAR_POSITIONAL:
            break
        positional.append(named.pop(name))
    call = Call(tuple(positional), named)
    return call if _binds(signature, call) else None


def _binds(signature: Signature, call: Call) -> bool:
    try:
        signature.bind(*call.positional, **call.named)
    except TypeError:
        return False
    return True


def _shown(signature: Signature) -> str:
    bare = [each.replace(annotation=Parameter.empty) for each in signature.parameters.values()]
    return str(Signature(bare))[:200]


def _aside(written: object) -> str:
    place = place_of(written)
    return f"{place}," if place else ""


def _refuse(name: str, method: object, needed: str) -> NoReturn:
    found = name + _shown(_signature(method))
    raise PolicyError(showable(f"{found}{_aside(method)} cannot be called as {name}({needed})."))
