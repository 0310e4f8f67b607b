-- The prelude. A function is parsed when it is first used, and is found by its signature, so in
-- every bundled module each function has one, and all other declarations come before the first.
-- Prim.f is the primitive prim.f of the engines or of Python.

infixr 9 .
infixl 9 !!
infixr 8 ^, **
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++, :
infix  4 ==, /=, <, >, <=, >=, =:=, =:<=, =:<<=, ===, /==, `elem`, `notElem`
infixl 4 <$>
infixr 3 &&
infixr 2 ||
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

data Bool = False | True
data Ordering = LT | EQ | GT
data Maybe a = Nothing | Just a
data Either a b = Left a | Right b

type String = [Char]
type Success = Bool

-- Choice and constraints

(?) :: a -> a -> a
x ? _ = x
_ ? y = y

anyOf :: [a] -> a
anyOf (x : _)          = x
anyOf (_ : xs@(_ : _)) = anyOf xs

unknown :: a
unknown = _

aValue :: a
aValue = _

cond :: Bool -> a -> a
cond True x = x

(&>) :: Bool -> a -> a
True &> x = x

solve :: Bool -> Bool
solve True = True

-- Booleans

(&&) :: Bool -> Bool -> Bool
False && _ = False
True  && b = b

(||) :: Bool -> Bool -> Bool
False || b = b
True  || _ = True

not :: Bool -> Bool
not False = True
not True  = False

ifThenElse :: Bool -> a -> a -> a
ifThenElse test yes no = if test then yes else no

if_then_else :: Bool -> a -> a -> a
if_then_else test yes no = ifThenElse test yes no

-- Functions and evaluation

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(f . g) x = f (g x)

flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

($) :: (a -> b) -> a -> b
f $ x = f x

apply :: (a -> b) -> a -> b
apply f x = f x

($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

($!!) :: (a -> b) -> a -> b
f $!! x = f $! normalForm x

($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

($##) :: (a -> b) -> a -> b
f $## x = f $! groundNormalForm x

groundNormalForm :: a -> a
groundNormalForm x = Prim.isNumber x `seq` x  -- Python is called only once its argument is ground.

ensureSpine :: [a] -> [a]
ensureSpine list = case list of
  []     -> []
  x : xs -> x : ensureSpine xs

undefined :: a
undefined = error "undefined"

-- Pairs, Maybe and Either

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

maybe :: b -> (a -> b) -> Maybe a -> b
maybe fallback _ Nothing  = fallback
maybe _        f (Just x) = f x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x)  = f x
either _ g (Right y) = g y

fmap :: (a -> b) -> f a -> f b
fmap f container = ensureNotFree container `seq` over container
  where
    over []        = []
    over (x : xs)  = f x : map f xs
    over Nothing   = Nothing
    over (Just x)  = Just (f x)
    over (Left x)  = Left x
    over (Right x) = Right (f x)
    over (x, y)    = (x, f y)

(<$>) :: (a -> b) -> f a -> f b
f <$> container = fmap f container

-- Numbers and enumerations

min :: a -> a -> a
min x y = if x <= y then x else y

max :: a -> a -> a
max x y = if y <= x then x else y

subtract :: a -> a -> a
subtract amount x = x - amount

even :: Int -> Bool
even n = n `mod` 2 == 0

odd :: Int -> Bool
odd n = n `mod` 2 == 1

divMod :: Int -> Int -> (Int, Int)
divMod x y = (div x y, mod x y)

quotRem :: Int -> Int -> (Int, Int)
quotRem x y = (quot x y, rem x y)

gcd :: Int -> Int -> Int
gcd x y = if y < 0 || y > 0 then gcd y (rem x y) else abs x

lcm :: Int -> Int -> Int
lcm x y = if x * y == 0 then 0 else abs (x * y) `div` gcd x y

recip :: Float -> Float
recip x = 1 / x

pi :: Float
pi = 3.141592653589793

logBase :: Float -> Float -> Float
logBase base x = log x / log base

properFraction :: Float -> (Int, Float)
properFraction x = (truncate x, x - truncate x)

succ :: a -> a
succ x = Prim.toEnumLike x (fromEnum x + 1)

pred :: a -> a
pred x = Prim.toEnumLike x (fromEnum x - 1)

-- A range in which a bound is a numeral calls one of the next four directly.

countFrom :: Int -> [Int]
countFrom n = n `seq` n : countFrom (n + 1)

countFromTo :: Int -> Int -> [Int]
countFromTo n end = if n <= end then n : countFromTo (n + 1) end else []

countFromThen :: Int -> Int -> [Int]
countFromThen first second = by (second - first) first
  where by step n = n `seq` n : by step (n + step)

countFromThenTo :: Int -> Int -> Int -> [Int]
countFromThenTo first second end = takeWhile inside (countFromThen first second)
  where inside n = if first <= second then n <= end else end <= n

enumFrom :: a -> [a]
enumFrom x
  | Prim.isNumber x = countFrom x
  | otherwise       = enumFromTo x (Prim.toEnumLike x (Prim.lastEnumLike x))

enumFromTo :: a -> a -> [a]
enumFromTo x end
  | Prim.isNumber x = countFromTo x end
  | otherwise       = [Prim.toEnumLike x n | n <- countFromTo (fromEnum x) (fromEnum end)]

enumFromThen :: a -> a -> [a]
enumFromThen x y
  | Prim.isNumber x = countFromThen x y
  | otherwise = enumFromThenTo x y (Prim.toEnumLike x (if x <= y then Prim.lastEnumLike x else 0))

enumFromThenTo :: a -> a -> a -> [a]
enumFromThenTo x y end =
  [Prim.toEnumLike x n | n <- countFromThenTo (fromEnum x) (fromEnum y) (fromEnum end)]

-- Lists

head :: [a] -> a
head (x : _) = x

tail :: [a] -> [a]
tail (_ : xs) = xs

null :: [a] -> Bool
null []      = True
null (_ : _) = False

(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

length :: [a] -> Int
length list = count 0 list
  where
    count n []       = n
    count n (_ : xs) = n `seq` count (n + 1) xs

(!!) :: [a] -> Int -> a
(x : xs) !! index
  | index == 0 = x
  | 0 < index  = xs !! (index - 1)

map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

filter :: (a -> Bool) -> [a] -> [a]
filter _    []       = []
filter keep (x : xs) = if keep x then x : filter keep xs else filter keep xs

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ end []       = end
foldr f end (x : xs) = f x (foldr f end xs)

foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x]          = x
foldr1 f (x : y : ys) = f x (foldr1 f (y : ys))

foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ sofar []       = sofar
foldl f sofar (x : xs) = foldl f (f sofar x) xs

foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

reverse :: [a] -> [a]
reverse list = onto [] list
  where
    onto done []       = done
    onto done (x : xs) = onto (x : done) xs

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = x : repeat x

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

take :: Int -> [a] -> [a]
take n list = if n <= 0 then [] else first list
  where
    first []       = []
    first (x : xs) = x : take (n - 1) xs

drop :: Int -> [a] -> [a]
drop n list = if n <= 0 then list else rest list
  where
    rest []       = []
    rest (_ : xs) = drop (n - 1) xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt n list = (take n list, drop n list)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _    []       = []
takeWhile keep (x : xs) = if keep x then x : takeWhile keep xs else []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _    []       = []
dropWhile skip (x : xs) = if skip x then dropWhile skip xs else x : xs

span :: (a -> Bool) -> [a] -> ([a], [a])
span _    []       = ([], [])
span keep (x : xs) = if keep x then (x : fst rest, snd rest) else ([], x : xs)
  where rest = span keep xs

break :: (a -> Bool) -> [a] -> ([a], [a])
break stop list = span (not . stop) list

and :: [Bool] -> Bool
and []       = True
and (b : bs) = b && and bs

or :: [Bool] -> Bool
or []       = False
or (b : bs) = b || or bs

all :: (a -> Bool) -> [a] -> Bool
all _     []       = True
all holds (x : xs) = holds x && all holds xs

any :: (a -> Bool) -> [a] -> Bool
any _     []       = False
any holds (x : xs) = holds x || any holds xs

elem :: a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys

notElem :: a -> [a] -> Bool
notElem x list = not (elem x list)

lookup :: a -> [(a, b)] -> Maybe b
lookup _      []                    = Nothing
lookup wanted ((key, value) : rest) = if wanted == key then Just value else lookup wanted rest

zip :: [a] -> [b] -> [(a, b)]
zip []       _        = []
zip (_ : _)  []       = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f xs ys zs = zipWith apply (zipWith f xs ys) zs

unzip :: [(a, b)] -> ([a], [b])
unzip pairs = (map fst pairs, map snd pairs)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 triples =
  (map (\(x, _, _) -> x) triples, map (\(_, y, _) -> y) triples, map (\(_, _, z) -> z) triples)

-- Characters and strings

isUpper :: Char -> Bool
isUpper c = 'A' <= c && c <= 'Z'

isLower :: Char -> Bool
isLower c = 'a' <= c && c <= 'z'

isAlpha :: Char -> Bool
isAlpha c = isLower c || isUpper c

isDigit :: Char -> Bool
isDigit c = '0' <= c && c <= '9'

isAlphaNum :: Char -> Bool
isAlphaNum c = isAlpha c || isDigit c

isBinDigit :: Char -> Bool
isBinDigit c = '0' <= c && c <= '1'

isOctDigit :: Char -> Bool
isOctDigit c = '0' <= c && c <= '7'

isHexDigit :: Char -> Bool
isHexDigit c = isDigit c || ('a' <= c && c <= 'f') || ('A' <= c && c <= 'F')

isSpace :: Char -> Bool
isSpace c = ('\t' <= c && c <= '\r') || c == ' ' || c == '\160'

lines :: String -> [String]
lines []       = []
lines (c : cs) = line : lines (drop 1 rest)
  where (line, rest) = break (== '\n') (c : cs)

unlines :: [String] -> String
unlines texts = concatMap (++ "\n") texts

words :: String -> [String]
words text = case break isSpace (dropWhile isSpace text) of
  ([], _)      -> []
  (word, rest) -> word : words rest

unwords :: [String] -> String
unwords []       = []
unwords (w : ws) = w ++ concatMap (' ' :) ws

shows :: a -> String -> String
shows x rest = show x ++ rest

showChar :: Char -> String -> String
showChar c rest = c : rest

showString :: String -> String -> String
showString text rest = text ++ rest

showParen :: Bool -> (String -> String) -> String -> String
showParen needed inner rest = if needed then '(' : inner (')' : rest) else inner rest

-- Inlined: each of these has one plain rule, which uses every argument once.

otherwise :: Bool
otherwise = True

success :: Bool
success = True

failed :: a
failed = Prim.failed

error :: String -> a
error message = Prim.error message

(=:=) :: a -> a -> Bool
x =:= y = Prim.unify x y

constrEq :: a -> a -> Bool
constrEq x y = Prim.unify x y

(=:<=) :: a -> a -> Bool
x =:<= y = Prim.match x y

(=:<<=) :: a -> a -> Bool
x =:<<= y = Prim.match x y

(&) :: Bool -> Bool -> Bool
x & y = Prim.both x y

(==) :: a -> a -> Bool
x == y = Prim.equal x y

(===) :: a -> a -> Bool
x === y = Prim.equal x y

(/=) :: a -> a -> Bool
x /= y = not (Prim.equal x y)

(/==) :: a -> a -> Bool
x /== y = not (Prim.equal x y)

compare :: a -> a -> Ordering
compare x y = Prim.compare x y

(<) :: a -> a -> Bool
x < y = Prim.below x y

(>) :: a -> a -> Bool
x > y = Prim.below y x

(<=) :: a -> a -> Bool
x <= y = Prim.atMost x y

(>=) :: a -> a -> Bool
x >= y = Prim.atMost y x

seq :: a -> b -> b
seq x y = Prim.seq x y

ensureNotFree :: a -> a
ensureNotFree x = Prim.rigid x

normalForm :: a -> a
normalForm x = Prim.normal x

toInt :: Int -> Int
toInt n = n

toInteger :: Int -> Int
toInteger n = n

fromInteger :: Int -> a
fromInteger n = n

(+) :: a -> a -> a
x + y = Prim.add x y

(-) :: a -> a -> a
x - y = Prim.subtract x y

(*) :: a -> a -> a
x * y = Prim.multiply x y

(/) :: Float -> Float -> Float
x / y = Prim.divide x y

(^) :: a -> Int -> a
x ^ y = Prim.power x y

(**) :: Float -> Float -> Float
x ** y = Prim.pow x y

div :: Int -> Int -> Int
div x y = Prim.div x y

mod :: Int -> Int -> Int
mod x y = Prim.mod x y

quot :: Int -> Int -> Int
quot x y = Prim.quot x y

rem :: Int -> Int -> Int
rem x y = Prim.rem x y

negate :: a -> a
negate x = Prim.negate x

abs :: a -> a
abs x = Prim.abs x

signum :: a -> a
signum x = Prim.signum x

fromInt :: Int -> Float
fromInt x = Prim.fromInt x

fromIntegral :: Int -> Float
fromIntegral x = Prim.fromInt x

toFloat :: a -> Float
toFloat x = Prim.fromInt x

fromFloat :: a -> Float
fromFloat x = Prim.fromInt x

realToFrac :: a -> Float
realToFrac x = Prim.fromInt x

truncate :: Float -> Int
truncate x = Prim.truncate x

round :: Float -> Int
round x = Prim.round x

floor :: Float -> Int
floor x = Prim.floor x

ceiling :: Float -> Int
ceiling x = Prim.ceiling x

sqrt :: Float -> Float
sqrt x = Prim.sqrt x

exp :: Float -> Float
exp x = Prim.exp x

log :: Float -> Float
log x = Prim.log x

sin :: Float -> Float
sin x = Prim.sin x

cos :: Float -> Float
cos x = Prim.cos x

tan :: Float -> Float
tan x = Prim.tan x

asin :: Float -> Float
asin x = Prim.asin x

acos :: Float -> Float
acos x = Prim.acos x

atan :: Float -> Float
atan x = Prim.atan x

sinh :: Float -> Float
sinh x = Prim.sinh x

cosh :: Float -> Float
cosh x = Prim.cosh x

tanh :: Float -> Float
tanh x = Prim.tanh x

asinh :: Float -> Float
asinh x = Prim.asinh x

acosh :: Float -> Float
acosh x = Prim.acosh x

atanh :: Float -> Float
atanh x = Prim.atanh x

ord :: Char -> Int
ord x = Prim.ord x

chr :: Int -> Char
chr x = Prim.chr x

fromEnum :: a -> Int
fromEnum x = Prim.fromEnum x

show :: a -> String
show x = Prim.show x

read :: String -> a
read x = Prim.read x
