//! A schema of random, well-typed rules, derived attributes and functions.
//!
//! `$I`, `$R` and so on stand for an expression of one sort, and `$S` for a statement. Every expression can read the
//! names that are both attributes of `thing` and variables of each function.

use std::fmt::Write;

use crate::dice::Dice;

const EXPRESSIONS: usize = 240;
const FUNCTIONS: usize = 30;

const DECLARATIONS: &str = "SCHEMA random;
TYPE span = REAL; END_TYPE;
TYPE tally = INTEGER; END_TYPE;
TYPE word = STRING; END_TYPE;
TYPE hue = ENUMERATION OF (red, green, blue); END_TYPE;
TYPE mixed = SELECT (span, tally, word, thing); END_TYPE;
ENTITY pair; first : span; members : LIST OF REAL; DERIVE twice : REAL := 2 * first; END_ENTITY;
ENTITY special SUBTYPE OF (thing); extra : tally; DERIVE SELF\\thing.x : span := extra / 2; END_ENTITY;
ENTITY thing;
  n : INTEGER; m : OPTIONAL tally; x : span; y : OPTIONAL NUMBER; s : OPTIONAL word; c : hue; b : OPTIONAL LOGICAL;
  other : thing; next : OPTIONAL thing; any : OPTIONAL mixed; xs : LIST [1:?] OF span; all : SET OF thing;
DERIVE
  size : INTEGER := SIZEOF(xs);
  depth : INTEGER := NVL(next.depth, 0) + 1;
";

const VARIABLES: &str = "LOCAL
  n : INTEGER := it.n; m : tally := it.m; x : span := it.x; y : NUMBER := it.y; s : word := it.s; c : hue := it.c;
  b : LOGICAL := it.b; other : thing := it.other; next : thing := it.next; any : mixed := it.any;
  xs : LIST OF span := it.xs; all : SET OF thing := it.all; r : REAL := 0; p : pair := pair(1, [2, 3.5]);
END_LOCAL;";

/// Each sort, with its type, its leaves and its other forms.
const SORTS: [(char, &str, &str, &str); 9] = [
    (
        'I',
        "INTEGER",
        "n ¦ m ¦ n ¦ 0 ¦ 1 ¦ 2 ¦ (-3) ¦ other.size ¦ 4611686018427387904",
        "($I + $I) ¦ ($I - $I) ¦ ($I * $I) ¦ (-($I)) ¦ ABS($I) ¦ ($I DIV $I) ¦ ($I MOD $I) ¦ SIZEOF($X) ¦ HIINDEX($A) ¦ $E.n
         ¦ $E\\special.extra ¦ $E.depth ¦ NVL($I, $I) ¦ LENGTH($T) ¦ SIZEOF(QUERY(other <* $A | $L)) ¦ HIBOUND($X)
         ¦ SIZEOF(QUERY(x <* $X | $L)) ¦ SIZEOF(['RANDOM.SPECIAL', 'RANDOM.SPAN'] * TYPEOF($V))",
    ),
    (
        'R',
        "REAL",
        "x ¦ y ¦ x ¦ 0.0 ¦ 1.5 ¦ 2 ¦ xs[1] ¦ 1.0E308",
        "($R + $R) ¦ ($R - $I) ¦ ($I * $R) ¦ ($R * $R) ¦ ($R / $R) ¦ ($I / $I) ¦ (-($R)) ¦ ABS($R) ¦ SQRT($R) ¦ ($R ** 2) ¦ $I
         ¦ $E.x ¦ xs[$I] ¦ NVL($R, $I) ¦ COS($R) ¦ ATAN($R, $R) ¦ pair($R, $X).twice",
    ),
    ('T', "STRING", "s ¦ 'a' ¦ '' ¦ 'RANDOM.thing' ¦ other.s", "($T + $T) ¦ $E.s ¦ NVL($T, $T) ¦ s[$I] ¦ FORMAT($R, '')"),
    ('C', "hue", "c ¦ hue.red ¦ hue.blue", "$E.c ¦ NVL($C, $C)"),
    ('E', "thing", "other ¦ next ¦ other", "$E.other ¦ $E.next ¦ all[$I] ¦ NVL($E, $E) ¦ $E\\special ¦ any\\thing"),
    ('X', "LIST OF REAL", "xs ¦ [] ¦ [1, 2.5]", "$E.xs ¦ [$R, $R] ¦ ($X + $R) ¦ ($X + $X) ¦ QUERY(x <* $X | $L) ¦ [$R : 2]"),
    (
        'A',
        "SET OF thing",
        "all ¦ other.all",
        "$E.all ¦ ($A + $E) ¦ ($A * $A) ¦ ($A - $E) ¦ QUERY(other <* $A | $L) ¦ USEDIN($E, 'RANDOM.THING.NEXT') ¦ [$E, $E]",
    ),
    ('V', "GENERIC", "any ¦ other.any ¦ ? ¦ x ¦ m", "$I ¦ $R ¦ $T ¦ $E ¦ $L ¦ $X ¦ $C ¦ $E.any ¦ TYPEOF($V) ¦ NVL(any, $V)"),
    (
        'L',
        "LOGICAL",
        "b ¦ TRUE ¦ FALSE ¦ UNKNOWN ¦ (n > 0) ¦ (m < 2) ¦ EXISTS(next) ¦ (NOT EXISTS(m)) ¦ (c <> hue.red) ¦ (x <= 1.5)",
        "($L AND $L) ¦ ($L OR $L) ¦ ($L AND $L) ¦ ($L OR $L) ¦ ($L XOR $L) ¦ (NOT $L) ¦ ($I = $I) ¦ ($I >= $I) ¦ ($R < $R)
         ¦ ($R <> $I) ¦ ($T = $T) ¦ ($T < $T) ¦ ($C = $C) ¦ ($C > $C) ¦ ($L = $L) ¦ ($E :=: $E) ¦ ($E <> $E) ¦ (any = $V)
         ¦ (any :=: $V) ¦ EXISTS($V) ¦ ($E IN $A) ¦ ($R IN $X) ¦ ($T IN TYPEOF($V)) ¦ ('RANDOM.SPECIAL' IN TYPEOF($V))
         ¦ ('RANDOM.SPAN' IN TYPEOF($V)) ¦ ('INTEGER' IN TYPEOF($R)) ¦ {$I < $R <= $R} ¦ ODD($I) ¦ (any > $R)
         ¦ (SIZEOF(QUERY(other <* $A | $L)) = 0) ¦ (NOT EXISTS(next) OR (next.n < $I))",
    ),
];

const ASSIGNMENTS: &str =
    "n := $I; ¦ m := $I; ¦ x := $R; ¦ y := $R; ¦ r := r + $R; y := r; ¦ s := $T; ¦ b := $L; ¦ any := $R;
    ¦ next := $E; ¦ other := $E; ¦ xs := $X; ¦ xs[$I] := $R; ¦ all := all + $E; ¦ p.members[1] := $R; xs := p.members;
    ¦ other.x := $R; ¦ INSERT(xs, $R, 0); ¦ n := y;";
const STATEMENTS: &str = "IF $L THEN $S ELSE $S END_IF; ¦ IF $L THEN RETURN ($=); END_IF; ¦ BEGIN $S $S END;
    ¦ REPEAT i := 1 TO SIZEOF($X); x := xs[i]; $S END_REPEAT; ¦ REPEAT i := 2 TO 0 BY -1 WHILE $L UNTIL $L; n := i; $S END_REPEAT;
    ¦ CASE $C OF red : BEGIN $S END; OTHERWISE : BEGIN $S END; END_CASE; ¦ CASE $R OF 0, 1.5 : BEGIN $S END; END_CASE;";

struct Writer {
    dice: Dice,
    /// The sort of each function so far. Each may call those before it.
    functions: Vec<char>,
    /// The sort of the function that is being written.
    result: char,
}

impl Writer {
    fn expand(&mut self, form: &str, depth: u32) -> String {
        let mut parts = form.split('$');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let sort = part.chars().next().map(|sort| if sort == '=' { self.result } else { sort });
            let choice = self.form(sort.expect("a sort follows $"), depth);
            // Only a name can be qualified.
            let is_qualified = part[1..].starts_with(['.', '\\']) && choice.starts_with("NVL");
            text += &self.expand(if is_qualified { "next" } else { &choice }, depth.saturating_sub(1));
            text += &part[1..];
        }
        text
    }

    fn form(&mut self, sort: char, depth: u32) -> String {
        let is_leaf = depth == 0 || self.dice.below(5) == 0;
        let Some(&(_, _, leaves, forms)) = SORTS.iter().find(|it| it.0 == sort) else {
            return self.dice.choose(if is_leaf || depth < 3 { ASSIGNMENTS } else { STATEMENTS }).to_owned();
        };
        let function = self.dice.below(2 * FUNCTIONS / SORTS.len()) * SORTS.len() + self.dice.below(SORTS.len());
        match self.functions.get(function) {
            Some(&result) if result == sort && !is_leaf => format!("f_{function}($E)"),
            _ => self.dice.choose(if is_leaf { leaves } else { forms }).to_owned(),
        }
    }
}

/// The schema for a seed. Its derived attributes are `d_0`, `d_1` and so on.
pub fn schema(seed: u64) -> Result<String, std::fmt::Error> {
    let (mut writer, mut functions) = (Writer { dice: Dice(seed), functions: Vec::new(), result: 'V' }, String::new());
    for (number, &(sort, ty, ..)) in SORTS.iter().cycle().take(FUNCTIONS).enumerate() {
        writer.result = sort;
        let body = writer.expand("$S $S $S", 4) + &writer.expand(" RETURN ($=);", 2);
        writeln!(functions, "FUNCTION f_{number} (it : thing) : {ty}; {VARIABLES}\n{body}\nEND_FUNCTION;")?;
        writer.functions.push(sort);
    }
    let (mut derived, mut rules) = (String::new(), String::new());
    for number in 0..EXPRESSIONS {
        let value = match number < FUNCTIONS {
            true => format!("f_{number}(SELF)"),
            false => writer.expand(&format!("${}", SORTS[number % SORTS.len()].0), 3),
        };
        writeln!(derived, "  d_{number} : GENERIC := {value};")?;
        writeln!(rules, "  r_{number} : {};", writer.expand("$L", 3))?;
    }
    Ok(format!("{DECLARATIONS}{derived}WHERE\n{rules}END_ENTITY;\n{functions}END_SCHEMA;\n"))
}
