-- A functional pattern stands for all the constructor patterns that it can evaluate to.
-- try: final [failed, 2]

-- The pattern evaluates no element, and the equation all of them: `strictFinal [failed, 2]` fails.
final, strictFinal :: Data a => [a] -> a
final (_ ++ [x]) = x

strictFinal list | _ ++ [x] =:= list = x
  where x free

-- This pattern evaluates to (x, x), so the two parts must be equal.
doubled :: a -> (a, a)
doubled x = (x, x)

balanced :: Data a => (a, a) -> Bool
balanced (doubled _) = True

-- This one mentions x twice but evaluates to (0, x), so `startsAtZero (0, failed)` holds.
pairUp :: a -> b -> (a, b)
pairUp x y = (x, y)

startsAtZero :: Data a => (Int, a) -> Bool
startsAtZero (pairUp (const 0 x) x) = True

-- A function may not be needed to evaluate its own pattern. With the rule
--     pairUp (pairUp x _) _ = x
-- this file would be refused as not stratified.
