infix 5 \\

last :: [a] -> a
last [x]          = x
last (_ : y : ys) = last (y : ys)

init :: [a] -> [a]
init [_]          = []
init (x : y : ys) = x : init (y : ys)

uncons :: [a] -> Maybe (a, [a])
uncons []       = Nothing
uncons (x : xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl' _ sofar []       = sofar
foldl' f sofar (x : xs) = sofar `seq` foldl' f (f sofar x) xs

sum :: [a] -> a
sum list = add 0 list
  where
    add total []       = total
    add total (x : xs) = total `seq` add (total + x) xs

product :: [a] -> a
product list = foldl' (*) 1 list

maximum :: [a] -> a
maximum (x : xs) = foldl' max x xs

minimum :: [a] -> a
minimum (x : xs) = foldl' min x xs

maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = foldl' (\best y -> if order best y == GT then best else y) x xs

minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order (x : xs) = foldl' (\best y -> if order best y == GT then y else best) x xs

find :: (a -> Bool) -> [a] -> Maybe a
find _      []       = Nothing
find wanted (x : xs) = if wanted x then Just x else find wanted xs

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices wanted list = [index | (x, index) <- zip list [0 ..], wanted x]

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted list = find (const True) (findIndices wanted list)

elemIndices :: a -> [a] -> [Int]
elemIndices x list = findIndices (x ==) list

elemIndex :: a -> [a] -> Maybe Int
elemIndex x list = findIndex (x ==) list

nub :: [a] -> [a]
nub list = nubBy (==) list

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _    []       = []
nubBy same (x : xs) = x : nubBy same [y | y <- xs, not (same x y)]

delete :: a -> [a] -> [a]
delete x list = deleteBy (==) x list

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _ []       = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

(\\) :: [a] -> [a] -> [a]
xs \\ []       = xs
xs \\ (y : ys) = delete y xs \\ ys

-- As in Curry's libraries, and unlike Haskell's, common elements keep their place in the second.
union :: [a] -> [a] -> [a]
union xs ys = filter (`notElem` ys) xs ++ ys

unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ foldl (\rest x -> deleteBy same x rest) (nubBy same ys) xs

intersect :: [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = filter (\x -> any (same x) ys) xs

intersperse :: a -> [a] -> [a]
intersperse _         []       = []
intersperse separator (x : xs) = x : concatMap (\y -> [separator, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate separator lists = concat (intersperse separator lists)

transpose :: [[a]] -> [[a]]
transpose rows = case filter (not . null) rows of
  []   -> []
  full -> map head full : transpose (map tail full)

diagonal :: [[a]] -> [a]
diagonal rows = sweep [] rows
  where
    sweep begun []           = concat (transpose begun)
    sweep begun (row : rest) = map head full ++ sweep (map tail full) rest
      where full = filter (not . null) (begun ++ [row])

-- In the order of Curry's libraries, which moves as few of the first elements as it can.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _      []       = []
    moving passed (x : xs) =
      [front ++ xs | order <- permutations passed, front <- before x order]
        ++ moving (x : passed) xs

    before _ []       = []
    before x (y : ys) = (x : y : ys) : map (y :) (before x ys)

subsequences :: [a] -> [[a]]
subsequences list = [] : grow [[]] list
  where
    grow _     []       = []
    grow known (x : xs) = new ++ grow (known ++ new) xs
      where new = map (++ [x]) known

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _    []       = ([], [])
partition keep (x : xs) = if keep x then (x : yes, no) else (yes, x : no)
  where (yes, no) = partition keep xs

group :: [a] -> [[a]]
group list = groupBy (==) list

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _    []       = []
groupBy same (x : xs) = (x : run) : groupBy same rest
  where (run, rest) = span (same x) xs

split :: (a -> Bool) -> [a] -> [[a]]
split isSeparator list = piece : if null rest then [] else split isSeparator (tail rest)
  where (piece, rest) = break isSeparator list

splitOn :: [a] -> [a] -> [[a]]
splitOn []        _    = error "splitOn needs a separator that is not empty"
splitOn sep@(_:_) list = go [] list
  where
    go piece [] = [reverse piece]
    go piece (x : xs) = case stripPrefix sep (x : xs) of
      Just rest -> reverse piece : go [] rest
      Nothing   -> go (x : piece) xs

inits :: [a] -> [[a]]
inits list = [] : longer list
  where
    longer []       = []
    longer (x : xs) = map (x :) (inits xs)

tails :: [a] -> [[a]]
tails []       = [[]]
tails (x : xs) = (x : xs) : tails xs

replace :: a -> Int -> [a] -> [a]
replace _   _     []       = []
replace new index (x : xs) = if index == 0 then new : xs else x : replace new (index - 1) xs

stripPrefix :: [a] -> [a] -> Maybe [a]
stripPrefix []       list     = Just list
stripPrefix (_ : _)  []       = Nothing
stripPrefix (x : xs) (y : ys) = if x == y then stripPrefix xs ys else Nothing

isPrefixOf :: [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

isSuffixOf :: [a] -> [a] -> Bool
isSuffixOf xs ys = reverse xs `isPrefixOf` reverse ys

isInfixOf :: [a] -> [a] -> Bool
isInfixOf xs ys = any (xs `isPrefixOf`) (tails ys)

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd skip list = reverse (dropWhile skip (reverse list))

sort :: [a] -> [a]
sort list = sortBy (<=) list

-- The test says whether its first argument may come before its second. The sort is stable.
sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy before list = mergeAll (map singleton list)
  where
    mergeAll []             = []
    mergeAll [run]          = run
    mergeAll (a : b : runs) = mergeAll (inPairs (a : b : runs))

    inPairs []             = []
    inPairs [run]          = [run]
    inPairs (a : b : runs) = merged a b : inPairs runs

    merged []       ys = ys
    merged (x : xs) [] = x : xs
    merged (x : xs) (y : ys) =
      if before x y then x : merged xs (y : ys) else y : merged (x : xs) ys

sortOn :: (a -> b) -> [a] -> [a]
sortOn key list = map snd (sortBy (\a b -> fst a <= fst b) [(key x, x) | x <- list])

insert :: a -> [a] -> [a]
insert x list = insertBy (<=) x list

insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _      x []       = [x]
insertBy before x (y : ys) = if before x y then x : y : ys else y : insertBy before x ys

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f sofar list = sofar : onwards list
  where
    onwards []       = []
    onwards (x : xs) = scanl f (f sofar x) xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ []       = []
scanl1 f (x : xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr f end list = foldr (\x later -> f x (head later) : later) [end] list

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ []           = []
scanr1 f list@(_ : _) = scanr f (last list) (init list)

mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ state []       = (state, [])
mapAccumL f state (x : xs) = (final, y : ys)
  where
    (next, y)   = f state x
    (final, ys) = mapAccumL f next xs

mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR f state list = (final, reverse ys)
  where (final, ys) = mapAccumL f state (reverse list)

cycle :: [a] -> [a]
cycle list@(_ : _) = list ++ cycle list

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = maybe [] (\(x, next) -> x : unfoldr step next) (step seed)
