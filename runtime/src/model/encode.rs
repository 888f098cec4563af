//! Values to Part 21 text.

use std::fmt::Write;

use crate::part21::{NESTING_LIMIT, write_real, write_string};
use crate::schema::{Tables, TypeId, TypeKind, by_keyword};
use crate::{Error, ErrorKind, Logical, Parameter, Result, UntypedKey};

pub(super) struct Encoder<'a> {
    pub tables: &'a Tables,
    /// The name to write for a reference.
    pub name_of: &'a dyn Fn(UntypedKey) -> Result<u64>,
    pub out: String,
}

#[derive(Clone, Copy)]
struct Level {
    depth: usize,
    is_for_file: bool,
}

impl Level {
    fn inner(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

impl Encoder<'_> {
    /// Writes a value of type `ty`. An attribute keeps the form of its first declaration, `written_as`,
    /// when a subtype narrows it: a SELECT still needs its keyword.
    pub fn value(&mut self, value: &Parameter, ty: Option<TypeId>, written_as: Option<TypeId>) -> Result<()> {
        self.nested(value, ty, written_as, Level { depth: 0, is_for_file: true })
    }

    /// Writes a value that never goes into a file, where a NUMBER that is an integer stays one.
    pub fn computed(&mut self, value: &Parameter, ty: Option<TypeId>) -> Result<()> {
        self.nested(value, ty, ty, Level { depth: 0, is_for_file: false })
    }

    fn nested(
        &mut self,
        value: &Parameter,
        ty: Option<TypeId>,
        written_as: Option<TypeId>,
        level: Level,
    ) -> Result<()> {
        // An empty list has no member to be refused in its place.
        if level.depth + usize::from(matches!(value, Parameter::List(_))) > NESTING_LIMIT {
            return Err(Error::new(ErrorKind::Limit, format!("values may be nested at most {NESTING_LIMIT} deep")));
        }
        let tables = self.tables;
        let kind = |ty: Option<TypeId>| ty.map_or(&TypeKind::Any, |ty| &tables[ty].kind);
        let takes_keyword = |ty| matches!(kind(ty), TypeKind::Select(_) | TypeKind::Any);
        match value {
            Parameter::Typed(_, inner) if !takes_keyword(written_as) => {
                return self.nested(inner, ty, written_as, level.inner());
            }
            Parameter::Typed(keyword, inner) => {
                // A select takes only the keywords that it lists, not those of types defined on them.
                let own = by_keyword(&tables.type_keywords, keyword.as_bytes());
                let listed = written_as.zip(own).and_then(|(select, own)| tables.listed_as(select, own));
                if let Some(around) =
                    written_as.zip(listed).and_then(|(select, leaf)| tables.keyword_around(select, leaf))
                {
                    return self.typed(&tables[around].keyword, value, level);
                }
                return self.typed(listed.map_or(keyword, |listed| &tables[listed].keyword), inner, level);
            }
            Parameter::Unset | Parameter::Derived | Parameter::Reference(_) => {}
            _ => {
                let narrowed = ty.filter(|&ty| !takes_keyword(Some(ty)) && !tables[ty].keyword.is_empty());
                if let (Some(ty), TypeKind::Select(_)) = (narrowed, kind(written_as)) {
                    let listed = written_as.and_then(|select| tables.listed_as(select, ty));
                    return self.typed(&tables[listed.unwrap_or(ty)].keyword, value, level);
                }
            }
        }
        match value {
            Parameter::Unset | Parameter::Typed(..) => self.out.push('$'),
            Parameter::Derived => self.out.push('*'),
            Parameter::Unreadable(reason) => return Err(Error::new(ErrorKind::Value, reason)),
            Parameter::Integer(value) => {
                let is_real = match kind(written_as) {
                    TypeKind::Number => level.is_for_file,
                    kind => matches!(kind, TypeKind::Real),
                };
                _ = write!(self.out, "{value}{}", if is_real { "." } else { "" });
            }
            Parameter::Real(value) if value.is_finite() => write_real(*value, &mut self.out),
            Parameter::Real(value) => {
                return Err(Error::new(ErrorKind::Value, format!("{value} cannot be written as a real")));
            }
            Parameter::Logical(Logical::False) => self.out.push_str(".F."),
            Parameter::Logical(Logical::Unknown) => self.out.push_str(".U."),
            Parameter::Logical(Logical::True) => self.out.push_str(".T."),
            Parameter::String(text) => write_string(text, &mut self.out),
            Parameter::Binary(bits) => _ = write!(self.out, "\"{bits}\""),
            Parameter::Enumeration(item) => _ = write!(self.out, ".{}.", keyword(item)?),
            Parameter::Reference(key) => _ = write!(self.out, "#{}", (self.name_of)(*key)?),
            Parameter::List(members) => {
                let member = |ty| {
                    if let TypeKind::Aggregate(aggregate) = kind(ty) { Some(aggregate.member) } else { None }
                };
                self.out.push('(');
                for (index, value) in members.iter().enumerate() {
                    self.out.push_str(if index == 0 { "" } else { "," });
                    self.nested(value, member(ty), member(written_as), level.inner())?;
                }
                self.out.push(')');
            }
        }
        Ok(())
    }

    fn typed(&mut self, name: &str, value: &Parameter, level: Level) -> Result<()> {
        let name = keyword(name)?;
        let ty = self.tables.type_keywords.get(name.as_bytes()).copied();
        self.out.push_str(&name);
        self.out.push('(');
        self.nested(value, ty, ty, level.inner())?;
        self.out.push(')');
        Ok(())
    }
}

fn keyword(name: &str) -> Result<String> {
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let refusal = || Error::new(ErrorKind::Value, format!("`{name}` is not the name of a type or an item"));
    is_name.then(|| name.to_ascii_uppercase()).ok_or_else(refusal)
}
