//! The words of EXPRESS that the tables spell as EXPRESS does.

macro_rules! spelled {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl $name {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// How EXPRESS writes it.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        by_hand! {
            <> $name: |it, out| out.word(it.spelling()), |words| match words.word()? {
                $($text => Some(Self::$variant),)*
                _ => None,
            };
        }
    };
}

spelled! {
    /// The infix operators.
    Operator {
        Add = "+",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        IntegerDivide = "DIV",
        Modulo = "MOD",
        Power = "**",
        Combine = "||",
        And = "AND",
        Or = "OR",
        Xor = "XOR",
        Equal = "=",
        NotEqual = "<>",
        Less = "<",
        LessOrEqual = "<=",
        Greater = ">",
        GreaterOrEqual = ">=",
        Same = ":=:",
        NotSame = ":<>:",
        In = "IN",
        Like = "LIKE",
    }
}

spelled! {
    /// The built-in functions.
    Builtin {
        Abs = "ABS",
        Acos = "ACOS",
        Asin = "ASIN",
        Atan = "ATAN",
        Blength = "BLENGTH",
        Cos = "COS",
        Exists = "EXISTS",
        Exp = "EXP",
        Format = "FORMAT",
        Hibound = "HIBOUND",
        Hiindex = "HIINDEX",
        Length = "LENGTH",
        Lobound = "LOBOUND",
        Log = "LOG",
        Log2 = "LOG2",
        Log10 = "LOG10",
        Loindex = "LOINDEX",
        Nvl = "NVL",
        Odd = "ODD",
        Rolesof = "ROLESOF",
        Sin = "SIN",
        Sizeof = "SIZEOF",
        Sqrt = "SQRT",
        Tan = "TAN",
        Typeof = "TYPEOF",
        Usedin = "USEDIN",
        Value = "VALUE",
        ValueIn = "VALUE_IN",
        ValueUnique = "VALUE_UNIQUE",
    }
}

spelled! {
    /// The kinds of aggregate. `Any` is also that of an initialiser that has not met a declared type.
    AggregateKind {
        Array = "ARRAY",
        List = "LIST",
        Set = "SET",
        Bag = "BAG",
        Any = "AGGREGATE",
    }
}
