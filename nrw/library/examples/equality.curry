-- Strict equality holds between finite values only. The goals `zeros =:= noughts`, and even
-- `zeros =:= zeros`, never end, though any finite parts of the two lists can be compared.
-- try: take 3 zeros =:= take 3 noughts

zeros, noughts :: [Int]
zeros   = 0 : zeros
noughts = 0 : noughts

-- Two computations that both never end are not equal either: `idle 0 =:= stall 0` has no value.
idle, stall :: Int -> Int
idle n  = idle n
stall n = stall n

data Nest = Nest Nest

endless :: Nest
endless = Nest endless

-- Rewriting takes `twice endless (Nest endless)` to 0. Here a repeated variable is a strict
-- equation, and `twice y (Nest y) where y free` fails: no finite y contains itself.
twice :: Data a => a -> a -> Int
twice x x = 0

-- Strict equality can be written as rules, with the cases for False left out.
data Nat = Zero | Succ Nat

same :: Nat -> Nat -> Bool
same Zero     Zero     = True
same (Succ m) (Succ n) = same m n
