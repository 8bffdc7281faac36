// Whether a natural number is even, by mutual recursion.
Even(n) = if n == 0 then tt else Odd(n - 1)
Odd(n) = if n == 0 then ff else Even(n - 1)
