F(x, y) = if x > 0 and not y = 2 then G(x - 1, -y % 3) else c; // one
G(a, b) = F(a, b * F(0, a / b))
c = 7
