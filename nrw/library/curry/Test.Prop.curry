-- A property is a Boolean here, so a test without parameters can be run as a goal.

import Control.Search.Unsafe
import Data.List

infix  1 -=-, <~>, ~>, <~, <~~>, #, #<, #>, `is`, `isAlways`, `isEventually`
infixr 0 ==>

(-=-) :: a -> a -> Bool
x -=- y = x `is` \left -> y `is` (left ==)

(~>) :: a -> a -> Bool
x ~> y = all (`elem` allValues x) (allValues y)

(<~) :: a -> a -> Bool
x <~ y = y ~> x

(<~>) :: a -> a -> Bool
x <~> y = (x ~> y) && (y ~> x)

(<~~>) :: a -> a -> Bool
x <~~> y = sort (allValues x) == sort (allValues y)

(==>) :: Bool -> Bool -> Bool
premise ==> property = not (eventually premise) || property

is :: a -> (a -> Bool) -> Bool
x `is` holds = case allValues x of
  [value] -> holds value
  _       -> False

isAlways :: a -> (a -> Bool) -> Bool
x `isAlways` holds = all holds (allValues x)

isEventually :: a -> (a -> Bool) -> Bool
x `isEventually` holds = any holds (allValues x)

always :: Bool -> Bool
always x = x `isAlways` id

eventually :: Bool -> Bool
eventually x = x `isEventually` id

uniquely :: Bool -> Bool
uniquely x = x `is` id

failing :: a -> Bool
failing x = isFail x

successful :: a -> Bool
successful x = not (isFail x)

deterministic :: a -> Bool
deterministic x = x `is` const True

(#) :: a -> Int -> Bool
x # n = length (nub (allValues x)) == n

(#<) :: a -> Int -> Bool
x #< n = length (take n (nub (allValues x))) < n

(#>) :: a -> Int -> Bool
x #> n = length (take (n + 1) (nub (allValues x))) > n

solutionOf :: (a -> Bool) -> a
solutionOf holds | holds x = x
  where x free

forAll :: [a] -> (a -> Bool) -> Bool
forAll values property = all property values

for :: a -> (a -> Bool) -> Bool
for x property = x `isAlways` property

label :: String -> Bool -> Bool
label _ property = property

classify :: Bool -> String -> Bool -> Bool
classify _ _ property = property

collect :: a -> Bool -> Bool
collect _ property = property

trivial :: Bool -> Bool -> Bool
trivial _ property = property
