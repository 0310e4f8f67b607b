-- The n queens, with a default rule: a placement is a solution unless two queens attack.
-- try: queens 6

queens :: Int -> [Int]
queens n = peaceful (shuffled [1 .. n])

shuffled :: [a] -> [a]
shuffled []       = []
shuffled (x : xs) = among (shuffled xs)
  where
    among ys       = x : ys
    among (y : ys) = y : among ys

peaceful :: [Int] -> [Int]
peaceful (_ ++ a : between ++ b : _) | abs (a - b) == length between + 1 = failed
peaceful'default rows = rows
