isLeft :: Either a b -> Bool
isLeft value = either (const True) (const False) value

isRight :: Either a b -> Bool
isRight value = not (isLeft value)

fromLeft :: Either a b -> a
fromLeft (Left x) = x

fromRight :: Either a b -> b
fromRight (Right y) = y

lefts :: [Either a b] -> [a]
lefts values = map fromLeft (filter isLeft values)

rights :: [Either a b] -> [b]
rights values = map fromRight (filter isRight values)

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers values = (lefts values, rights values)
