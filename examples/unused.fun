// By name this gives x. By value it never ends.
Main(x) = First(x, Forever(x))
First(a, b) = a
Forever(x) = Forever(x + 1)
