-- Simplifying arithmetic with functional patterns: one gathers the shapes that can be made
-- simpler, and another finds such a shape at any depth.
-- try: simplest (Times (Number 1) (Plus (Name "x") (Number 0)))

import Control.Search.SetFunctions

data Expr = Number Int | Name String | Plus Expr Expr | Times Expr Expr
  deriving (Eq, Ord, Show)

data Side = L | R

-- `put new path whole` is the whole with the part at the end of the path replaced.
put :: Expr -> [Side] -> Expr -> Expr
put new []         _           = new
put new (L : path) (Plus a b)  = Plus (put new path a) b
put new (R : path) (Plus a b)  = Plus a (put new path b)
put new (L : path) (Times a b) = Times (put new path a) b
put new (R : path) (Times a b) = Times a (put new path b)

-- The longer ways to write an expression.
padded :: Expr -> Expr
padded e = Plus (Number 0) e ? Plus e (Number 0) ? Times (Number 1) e ? Times e (Number 1)

-- One step, anywhere.
simpler :: Expr -> Expr
simpler (put (padded e) path whole) = put e path whole

-- Steps until there is none.
simplest :: Expr -> Expr
simplest e = if isEmpty next then e else simplest (minValue next)
  where next = set1 simpler e

nameIn :: Expr -> String
nameIn (put (Name name) _ _) = name

names :: Expr -> [String]
names e = sortValues (set1 nameIn e)
