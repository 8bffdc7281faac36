"""The algorithms of the programs beside this file: python3 baseline.py NAME N."""

import sys
from collections.abc import Callable


def collatz(n: int) -> int:
    total = 0
    while n > 0:
        x = n
        while x > 1:
            x = 3 * x + 1 if x % 2 == 1 else x // 2
            total = total + 1
        n = n - 1
    return total


def sums(n: int) -> int:
    total, i = 0, 0
    while i < n:
        j = 0
        while j < n:
            total = total + i * j - (i + j) * 3
            j = j + 1
        i = i + 1
    return total


def fibonacci(n: int) -> int:
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def delayed(n: Callable[[], int]) -> int:
    """By name, an argument is evaluated anew at each use."""
    return n() if n() < 2 else delayed(lambda: n() - 1) + delayed(lambda: n() - 2)


def by_name(n: int) -> int:
    return delayed(lambda: n)


argument = 0


def call() -> None:
    """PL/0 has no parameters, so argument and result pass through a global."""
    global argument
    if argument >= 2:
        mine = argument
        argument = mine - 1
        call()
        first = argument
        argument = mine - 2
        call()
        argument = first + argument


def procedure(n: int) -> int:
    global argument
    argument = n
    call()
    return argument


def steps(x: int) -> int:
    return 0 if x == 1 else 1 + steps(3 * x + 1 if x % 2 == 1 else x // 2)


def orbits(n: int) -> int:
    return 0 if n == 0 else steps(n) + orbits(n - 1)


def sieve(n: int) -> int:
    total, crossed, i = 0, [0] * n, 2
    while i < n:
        if not crossed[i]:
            total += 1
            j = 2 * i
            while j < n:
                crossed[j] = 1
                j += i
        i += 1
    return total


if __name__ == "__main__":
    sys.setrecursionlimit(1_000_000)
    functions = collatz, sums, fibonacci, by_name, procedure, orbits, sieve
    algorithms = {f.__name__: f for f in functions}
    print(algorithms[sys.argv[1]](int(sys.argv[2])))
