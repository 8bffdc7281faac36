// The steps of the Collatz sequences from 1 to n, by recursion.
Total(n) = if n == 0 then 0 else Steps(n) + Total(n - 1)
Steps(x) = if x == 1 then 0 else 1 + Steps(if x % 2 == 1 then 3 * x + 1 else x / 2)
