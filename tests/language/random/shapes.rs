//! A schema of random rules that have the planner's shapes, or very nearly have them.
//!
//! `$L`, `$I` and so on stand for an expression of one sort. `$V` is any variable in scope, `$W` the innermost, `$Q` a
//! QUERY with a variable of its own, and `$k` the number of a function. `{a¦b}` is one of its alternatives.

use std::fmt::Write;

use crate::dice::Dice;

/// How many derived attributes there are, and how many WHERE rules.
pub const EXPRESSIONS: usize = 40;
const GLOBAL_RULES: usize = 12;
const FUNCTIONS: usize = 6;

const DECLARATIONS: &str = "SCHEMA shapes;
TYPE tally = INTEGER; END_TYPE;
TYPE mixed = SELECT (tally, node); END_TYPE;
ENTITY zone; rank : INTEGER; INVERSE bundles : SET OF bundle FOR area; END_ENTITY;
ENTITY bundle; items : SET OF node; area : zone; END_ENTITY;
ENTITY leaf SUBTYPE OF (node); END_ENTITY;
FUNCTION as_set(given : BAG OF GENERIC : t) : SET OF GENERIC : t;
  LOCAL made : SET OF GENERIC : t := []; END_LOCAL;
  REPEAT i := 1 TO HIINDEX(given); made := made + given[i]; END_REPEAT;
  RETURN (made);
END_FUNCTION;
";

const NODE: &str = "ENTITY node;
  n : INTEGER; s : OPTIONAL STRING; next : OPTIONAL node; parts : OPTIONAL LIST OF node; any : OPTIONAL mixed;
DERIVE
  twice : INTEGER := 2 * n;
";

/// The functions, each of which the schema has several forms of.
const TEMPLATES: &str = "
FUNCTION walk_$n(item : node; seen : SET OF node) : SET OF node;
  LOCAL found : SET OF node := []; more : SET OF node; ahead : {SET¦BAG¦LIST} OF node; END_LOCAL;
  more := seen + {item¦[item]}; ahead := $S;
  IF {SIZEOF(ahead) > 0¦TRUE¦SIZEOF(ahead) > 0¦SIZEOF(ahead) = 1} THEN
    REPEAT i := {1¦1¦1¦LOINDEX(ahead)¦2} TO {HIINDEX¦SIZEOF}(ahead);
      IF {¦¦(ahead[i].n <> 2) AND} NOT (ahead[i] IN
        {more) THEN found := found + ahead[i] + walk_$n(ahead[i], more);
        ¦more) THEN found := found + ahead[i]; found := found + walk_$n(ahead[i], more + ahead[i]);
        ¦more) THEN found := found + [ahead[i]] + walk_$n(ahead[i], seen + item);
        ¦seen) THEN found := found + ahead[i] + walk_$n(ahead[i], seen + ahead[i]);
        ¦seen) THEN found := found + ahead[i] + walk_$n(ahead[i], more);
        ¦more) THEN found := found + walk_$n(ahead[i], more) + ahead[i];}
      END_IF;
    END_REPEAT;
  END_IF;
  RETURN (found);
END_FUNCTION;
FUNCTION gather_$n(item : node) : SET OF bundle;
  LOCAL found : SET OF bundle := []; way : SET OF node; here : BAG OF bundle; END_LOCAL;
  {¦here := USEDIN(item, 'SHAPES.BUNDLE.ITEMS'); REPEAT i := 1 TO HIINDEX(here); found := found + here[i]; END_REPEAT;
  ¦here := USEDIN(item, 'SHAPES.BUNDLE.ITEMS'); REPEAT i := 1 TO HIINDEX(here); found := found + here[i]; END_REPEAT;}
  way := walk_$k({item¦item¦item¦item.next}, {[]¦[]¦[]¦[item]});
  REPEAT i := 1 TO HIINDEX(way);
    here := USEDIN(way[i], 'SHAPES.BUNDLE.ITEMS');
    REPEAT j := 1 TO HIINDEX(here);
      {found := found + here[j];¦found := found + here[j];¦IF here[j].area.rank > 0 THEN found := found + here[j]; END_IF;}
    END_REPEAT;
  END_REPEAT;
  RETURN (found);
END_FUNCTION;
FUNCTION search_$n(item : node; area : zone) : BOOLEAN;
  LOCAL ahead : BAG OF node; END_LOCAL;
  IF {SIZEOF(USEDIN(item, 'SHAPES.BUNDLE.ITEMS') * area.bundles) > 0¦item.n = area.rank¦item.n < area.rank} THEN
    RETURN (TRUE);
  {ELSE¦END_IF; IF item.n <> 1 THEN}
    ahead := $S;
    REPEAT i := 1 TO HIINDEX(ahead); IF search_$n(ahead[i], area) THEN RETURN (TRUE); END_IF; END_REPEAT;
  END_IF;
  RETURN (FALSE);
END_FUNCTION;
FUNCTION kind_$n(item : GENERIC; names : SET OF STRING) : INTEGER;
  RETURN (SIZEOF(TYPEOF(item) * names){¦¦ + NVL(item.n, 0)});
END_FUNCTION;
FUNCTION grow_$n(item : node) : LIST OF node;
  LOCAL made : {SET¦BAG¦LIST} OF node := {[]¦[item]¦[item, item]}; added : {SET¦BAG¦LIST} OF node; END_LOCAL;
  added := {$S¦[item.next, item]};
  REPEAT i := 1 TO HIINDEX(added); made := made + added[i]; END_REPEAT;
  REPEAT i := 1 TO 2; IF SIZEOF(QUERY(x <* node | x.n = item.n)) > i THEN item := NVL(item.next, item); END_IF; END_REPEAT;
  RETURN (made + item);
END_FUNCTION;
";

const GLOBAL_RULE: &str = "RULE g_$n FOR (node, zone, bundle);
  LOCAL chosen : SET OF node; END_LOCAL;
  chosen := QUERY(x <* node | x.n <> {0¦3});
WHERE
  whole : SIZEOF(QUERY(item <* {node¦chosen} | $L)) $C;
  pairs : SIZEOF(QUERY(item <* node | SIZEOF(QUERY(x <* chosen | x.{n = item.n¦next :=: item¦s = item.s})) $C)) $C;
END_RULE;
";

/// Each sort, with its leaves and its other forms.
const SORTS: [(char, &str, &str); 7] = [
    (
        'S',
        "",
        "item.parts ¦ item.parts ¦ item.owners ¦ USEDIN(item, 'SHAPES.NODE.NEXT') ¦ QUERY(z <* item.parts | z.n <> 1)
        ¦ QUERY(z <* as_set(USEDIN(item, '')) | 'SHAPES.NODE' IN TYPEOF(z)) ¦ [item.next]",
    ),
    ('C', "", "= 0 ¦ > 0 ¦ = 1 ¦ <> 1 ¦ < 2 ¦ >= 2 ¦ <= 3 ¦ > 5 ¦ >= 0"),
    ('N', "$V ¦ $W ¦ $V.next", "$V ¦ $W ¦ $N.next ¦ walk_$k($N, [])[{1¦2}] ¦ grow_$k($N)[2] ¦ $N.parts[1]"),
    (
        'I',
        "0 ¦ 1 ¦ 2 ¦ $V.n ¦ $W.n ¦ $V.twice",
        "$N.n ¦ SIZEOF($A) ¦ SIZEOF($Q) ¦ ($I + $I) ¦ gather_$k($N)[1].area.rank ¦ SIZEOF(gather_$k($N))
         ¦ kind_$k({$V¦$V.any}, ['SHAPES.LEAF', 'SHAPES.TALLY']) ¦ SIZEOF(TYPEOF({$V¦$V.any¦$N}) - ['SHAPES.LEAF'])",
    ),
    (
        'A',
        "node ¦ node ¦ leaf ¦ $V.parts ¦ $V.owners",
        "node ¦ node ¦ $Q ¦ $N.parts ¦ walk_$k($N, []) ¦ walk_$k($V, as_set($V.parts)) ¦ grow_$k($N)",
    ),
    (
        'J',
        "",
        "($W.n = $V.n) ¦ ($V.s = $W.s) ¦ ($W.next :=: $V) ¦ ($W.next = $V.next) ¦ ($V IN $W.parts) ¦ ($W IN $V.parts)
         ¦ (SIZEOF($W.parts * $V.parts) > 0) ¦ ($W.any = $V.n) ¦ ($W.parts = $V.parts) ¦ ($W.any :=: $V.any)",
    ),
    (
        'L',
        "$J ¦ $J ¦ ($I < $I) ¦ EXISTS($V.s) ¦ ('SHAPES.LEAF' IN TYPEOF($V)) ¦ ($W.s = 'a') ¦ ($W.s IN ['a', 'B'])",
        "$J ¦ ($L AND $J) ¦ ($L AND $L) ¦ ($L OR $L OR $L) ¦ (NOT $L) ¦ ($I = $I) ¦ ($I > $I) ¦ (SIZEOF($Q) $C)
         ¦ (SIZEOF($Q) $C) ¦ (1 < SIZEOF($Q)) ¦ ($N IN $A)
         ¦ (SIZEOF(QUERY(y <* zone | search_$k($V, y) AND (y.rank <> $V.n))) $C)",
    ),
];

struct Writer {
    dice: Dice,
    /// The number of the declaration at hand.
    number: usize,
}

impl Writer {
    fn expand(&mut self, template: &str, scope: &[&str], depth: usize) -> String {
        let Some(at) = template.find(['$', '{']) else { return template.to_owned() };
        let (before, rest) = template.split_at(at);
        let (own, after) = match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            Some((alternatives, after)) => {
                let chosen = self.dice.choose(alternatives);
                (self.expand(chosen, scope, depth), after)
            }
            None => (self.of_sort(rest.as_bytes()[1].into(), scope, depth), &rest[2..]),
        };
        format!("{before}{own}{}", self.expand(after, scope, depth))
    }

    fn of_sort(&mut self, sort: char, scope: &[&str], depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match (sort, SORTS.iter().find(|it| it.0 == sort)) {
            (_, Some((_, leaves, forms))) => {
                let forms: Vec<_> =
                    if depth == 0 && !leaves.is_empty() { leaves } else { forms }.split(" ¦ ").collect();
                let form = forms[self.dice.below(forms.len())];
                self.expand(form.trim(), scope, inner)
            }
            ('n', _) => self.number.to_string(),
            ('k', _) => self.dice.below(FUNCTIONS).to_string(),
            ('V', _) => scope[self.dice.below(scope.len())].to_owned(),
            ('W', _) => scope[scope.len() - 1].to_owned(),
            _ => {
                let (variable, source) = (format!("v{}", scope.len()), self.of_sort('A', scope, inner.min(1)));
                format!("QUERY({variable} <* {source} | {})", self.of_sort('L', &[scope, &[&variable]].concat(), inner))
            }
        }
    }
}

/// The schema for a seed. Its entity `node` has the derived attributes `d_0`, `d_1` and so on.
pub fn schema(seed: u64) -> Result<String, std::fmt::Error> {
    let (mut writer, mut text) = (Writer { dice: Dice(seed), number: 0 }, DECLARATIONS.to_owned());
    let mut repeat = |text: &mut String, times: usize, template: &str, scope: &str| {
        (0..times).try_for_each(|number| {
            writer.number = number;
            writeln!(text, "{}", writer.expand(template, &[scope], 3))
        })
    };
    repeat(&mut text, FUNCTIONS, TEMPLATES, "item")?;
    repeat(&mut text, GLOBAL_RULES, GLOBAL_RULE, "item")?;
    text += NODE;
    let derived =
        "  d_$n : GENERIC := {$A¦$Q¦$I¦$L¦gather_$k(SELF)¦walk_$k(SELF, [])¦QUERY(y <* zone | search_$k(SELF, y))};";
    repeat(&mut text, EXPRESSIONS, derived, "SELF")?;
    text += "INVERSE\n  owners : SET OF node FOR parts;\nWHERE\n";
    repeat(&mut text, EXPRESSIONS, "  r_$n : $L;", "SELF")?;
    Ok(text + "END_ENTITY;\nEND_SCHEMA;\n")
}
