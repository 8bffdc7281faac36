-- The algorithms of the programs beside this file: lua baseline.lua NAME N

---@type table<string, fun(n: integer): integer?>
local algorithms = {}

function algorithms.collatz(n)
  local total = 0
  while n > 0 do
    local x = n
    while x > 1 do
      if x % 2 == 1 then x = 3 * x + 1 else x = x // 2 end
      total = total + 1
    end
    n = n - 1
  end
  return total
end

function algorithms.primes(n)
  local total = 0
  while n > 1 do
    local d = 2
    while d * d <= n do
      if n % d == 0 then d = n + 1 else d = d + 1 end
    end
    if d <= n then total = total + 1 end
    n = n - 1
  end
  return total
end

function algorithms.euclid(n)
  local total = 0
  for i = 1, n do
    for j = 1, n do
      local a, b = i, j
      while b ~= 0 do a, b = b, a % b end
      total = total + a
    end
  end
  return total
end

function algorithms.sums(n)
  local total = 0
  for i = 0, n - 1 do
    for j = 0, n - 1 do total = total + i * j - (i + j) * 3 end
  end
  return total
end

function algorithms.random(n)
  local x = 1
  for _ = 1, n do x = (x * 48271 + 11) % 2147483647 end
  return x
end

function algorithms.gauss(n)
  local total = 0
  for i = 1, n do total = total + i end
  return total
end

function algorithms.residues(n)
  local a, b = 0, 1
  for _ = 1, n do a, b = b, (a + b) % 1000000007 end
  return a
end

function algorithms.squares(n)
  for i = n, 1, -1 do io.write(i * i, "\n") end
end

function algorithms.digits(n)
  local total = 0
  for i = n, 1, -1 do
    local x = i
    while x > 0 do total, x = total + x % 10, x // 10 end
  end
  return total
end

function algorithms.triples(n)
  local total = 0
  for a = 1, n do
    for b = a, n do
      for c = b, n do
        if a * a + b * b == c * c then total = total + 1 end
      end
    end
  end
  return total
end

function algorithms.roots(n)
  local total = 0
  for i = n, 1, -1 do
    local low, high = 0, i + 1
    while high - low > 1 do
      local middle = (low + high) // 2
      if middle * middle <= i then low = middle else high = middle end
    end
    total = total + low
  end
  return total
end

function algorithms.powers(n)
  local total = 0
  for i = n, 1, -1 do
    local base, e, power = i, i, 1
    while e > 0 do
      if e % 2 ~= 0 then power = power * base % 1000003 end
      base = base * base % 1000003
      e = e // 2
    end
    total = total + power
  end
  return total
end

local result = algorithms[arg[1]](math.tointeger(tonumber(arg[2])))
if result then print(result) end
