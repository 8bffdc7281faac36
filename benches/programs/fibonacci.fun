// The nth Fibonacci number, by its recursion.
F(n) = if n < 2 then n else F(n - 1) + F(n - 2)
