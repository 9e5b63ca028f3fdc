(* What CPN Tools adds, with the meanings and precedences of its simulator. *)

infix 9 @;
infix 8 `;
infix 7 ** % // @+ @++;
infix 6 ++ -- +++ ---;
infix 3 == <><> != << >> <<= >>= <<== >>==;

exception no_singleton;

val empty = [] and op ++ = op ^^ and size = length and filter = List.filter and ext_col = List.map;
fun list_to_ms (xs : 'a list) = xs;
val ms_to_list = list_to_ms;
fun ext_ms f tokens = List.concat (map f tokens);
fun cf (colour, tokens) = size (filter (fn token => token = colour) tokens);
fun ms_to_col [token] = token | ms_to_col _ = raise no_singleton;
fun n ** tokens = ext_ms (fn token => n`token) tokens;
fun a >>= b = (ignore (a -- b); true) handle Subtract => false;
fun a <<= b = b >>= a;
fun a == b = size a = size b andalso (a >>= b);
fun a <><> b = not (a == b);
fun a >> b = size a > size b andalso (a >>= b);
fun a << b = b >> a;
fun conditions // tokens = if List.all (fn holds => holds) conditions then tokens else empty;
fun conditions % token = conditions // 1`token;
val op != = op <><> and op <<== = op <<= and op >>== = op >>=;

fun mem xs x = Primitive.member (xs, x);
(* The last of equal elements stays. *)
fun remdupl xs = foldr (fn (x, kept) => if mem kept x then kept else x :: kept) [] xs;
fun rm x xs = if mem xs x then xs -- [x] else xs;
fun rmall x xs = filter (fn y => y <> x) xs;
fun pos x (y :: rest) = if x = y then 0 else 1 + pos x rest;
fun contains xs ys = List.all (mem xs) ys;
fun contains_all xs ys = xs >>= ys;
fun union xs ys = xs ^^ ys;
fun listsub xs ys = xs -- ys;
(* Each element of the second list serves once. *)
fun intersect xs ys =
  let fun take (x, (found, left)) = if mem left x then (x :: found, rm x left) else (found, left)
  in rev (#1 (foldl take ([], ys) xs)) end;
fun ins xs x = xs ^^ [x];
fun ins_new xs x = if mem xs x then xs else ins xs x;
fun flatten lists = List.concat lists;
fun fmap f xs = flatten (map f xs);
val predlist = List.exists and isSubstring = String.isSubstring;
fun a_cmp less (a, b) = if less (a, b) then LESS else if less (b, a) then GREATER else EQUAL;

(* All the sorts are natural merge sorts. They differ in what they do with a tie, and the shape of
   the merging shows when a comparison is not strict, so it is that of CPN Tools. *)
local
  (* Of two heads, LESS takes the newer run's, GREATER the older run's, and EQUAL drops the older. *)
  fun merge choose (newer, older) =
    let fun go (done, newer as x :: xs, older as y :: ys) =
              (case choose (x, y) of
                 LESS => go (x :: done, xs, older)
               | GREATER => go (y :: done, newer, ys)
               | EQUAL => go (x :: done, xs, ys))
          | go (done, newer, older) = List.revAppend (done, newer ^^ older)
    in go ([], newer, older) end
  (* The stack is a binary counter of the runs so far, so a new run carries into it. *)
  fun push choose (run, count, older :: stack) =
        if count mod 2 = 0 then push choose (merge choose (run, older), count div 2, stack)
        else run :: older :: stack
    | push _ (run, _, []) = [run]
  fun natural _ _ [] = []
    | natural less choose (first :: rest) =
        let fun take (x, (run, count, stack)) =
              if less (hd run, x) then (x :: run, count, stack)
              else ([x], count + 1, push choose (rev run, count, stack))
            val (run, _, stack) = foldl take ([first], 1, []) rest
        in hd (push choose (rev run, 0, stack)) end
in
  fun sort less = natural less (fn pair => if less pair then LESS else GREATER)
  fun unique_sort less = natural less (a_cmp less)
  (* Ties keep their order. In SML/NJ their order depends on its version. *)
  structure ListMergeSort = struct
    fun sort greater =
      natural (not o greater) (fn (newer, older) => if greater (older, newer) then LESS else GREATER)
    fun uniqueSort order xs =
      let fun keep (x, []) = [x]
            | keep (x, kept as last :: _) = if order (last, x) = EQUAL then kept else x :: kept
      in rev (foldl keep [] (sort (fn pair => order pair = GREATER) xs)) end
    fun sorted _ [] = true
      | sorted greater (xs as _ :: rest) = not (ListPair.exists greater (xs, rest))
  end
end;
val sort_ms = sort and sort_int_list = sort Int.<;
