import Data.List

pow :: Int -> Int -> Int
pow base exponent = base ^ exponent

factorial :: Int -> Int
factorial n | n >= 0 = product [1 .. n]

binomial :: Int -> Int -> Int
binomial n k = product [n - k + 1 .. n] `div` factorial k

isqrt :: Int -> Int
isqrt n | n >= 0 = until (\root -> root * root <= n) (\root -> (root + n `div` root) `div` 2) n

maxlist :: [a] -> a
maxlist list = maximum list

minlist :: [a] -> a
minlist list = minimum list
