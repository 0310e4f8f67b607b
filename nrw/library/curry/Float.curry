-- The operators from before Curry had type classes.

infixl 7 *., /.
infixl 6 +., -.

(+.) :: Float -> Float -> Float
x +. y = x + y

(-.) :: Float -> Float -> Float
x -. y = x - y

(*.) :: Float -> Float -> Float
x *. y = x * y

(/.) :: Float -> Float -> Float
x /. y = x / y

i2f :: Int -> Float
i2f n = fromInt n
