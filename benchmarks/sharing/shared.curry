-- One costly deterministic value, needed in each of n branches.

work :: Int -> Int
work n = if n < 2 then n else work (n - 1) + work (n - 2)

-- The value is demanded before the choice is made.
before :: Int -> Int -> Int
before size n = value + anyOf [1 .. n]
  where value = work size

-- It is first demanded inside a branch, and is still the same value in the next one.
after :: Int -> Int -> Int
after size n = anyOf [1 .. n] + value
  where value = work size

-- Each branch makes its own call.
unshared :: Int -> Int -> Int
unshared size n = anyOf [branch + work size | branch <- [1 .. n]]
