-- Rules as facts and clauses, and two traps for backtracking. Fair search answers `stuck x` and
-- `endsIn xs 0` (ask with -n 1); with --search dfs neither ever gives an answer.
-- try: warm x && dry x where x free

data Month = May | June

warm, dry :: Month -> Bool
warm May  = True
warm June = True

dry June = True

-- Every conditional rule is tried, and one whose condition is False has no value.
bit :: Int -> Int
bit n | n == 0 = 0
bit n | n == 1 = 1

stuck :: Month -> Bool
stuck May  = stuck May
stuck June = True

endsIn :: Data a => [a] -> a -> Bool
endsIn (_ : xs) end             = endsIn xs end
endsIn [x]      end | x =:= end = True
