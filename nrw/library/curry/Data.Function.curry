infixl 0 `on`
infixr 3 ***, &&&

fix :: (a -> a) -> a
fix f = result
  where result = f result

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine view x y = combine (view x) (view y)

swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)

first :: (a -> c) -> (a, b) -> (c, b)
first f pair = (f *** id) pair

second :: (b -> c) -> (a, b) -> (a, c)
second g pair = (id *** g) pair

both :: (a -> b) -> (a, a) -> (b, b)
both f pair = (f *** f) pair

(***) :: (a -> c) -> (b -> d) -> (a, b) -> (c, d)
(f *** g) (x, y) = (f x, g y)

(&&&) :: (a -> b) -> (a -> c) -> a -> (b, c)
(f &&& g) x = (f x, g x)
