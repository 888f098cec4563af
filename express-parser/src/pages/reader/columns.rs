//! Tells by their content whether some rows list attributes, and which column holds what.
//!
//! Titles only break ties, since they may be in any language.

use std::collections::HashSet;

use super::cells::{self, Name, Number, Owner, Type};
use super::declared::{Declared, Role};
use crate::pages::layout::Title;

/// Later columns are descriptions. This bounds the work on a table that is very wide.
const LAST_COLUMN: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    pub number: Option<usize>,
    pub name: usize,
    pub ty: usize,
    pub owner: Option<usize>,
    /// Whether no other reading fits as well.
    pub is_sure: bool,
}

/// The cells of a table that may list the attributes of `declared`.
pub(super) struct Grid<'a> {
    pub declared: &'a Declared,
    /// The first row, unless it is the only one.
    pub titles: &'a [String],
    /// The other rows that have several cells.
    pub rows: Vec<&'a [String]>,
}

impl Grid<'_> {
    fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        0..self.rows.iter().map(|row| row.len()).max().unwrap_or(0).min(LAST_COLUMN)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.get(column).map_or("", String::as_str))
    }

    fn count(&self, column: usize, fits: impl Fn(&str) -> bool) -> usize {
        self.cells(column).filter(|cell| fits(cell)).count()
    }

    /// Whether most cells fit. A few rows of any table may be damaged.
    fn mostly(&self, column: usize, fits: impl Fn(&str) -> bool) -> bool {
        3 * self.count(column, fits) >= 2 * self.rows.len()
    }

    pub fn is_titled(&self, column: usize, title: Title) -> bool {
        self.titles.get(column).is_some_and(|cell| Title::of(cell) == Some(title))
    }

    /// How many cells name an attribute that the entity itself declares.
    pub fn declared_names(&self, column: usize) -> usize {
        self.count(column, |cell| Name::read(cell).is_some_and(|name| self.declared.attribute(name.text).is_some()))
    }

    /// How many cells can only be types.
    pub fn evident_types(&self, column: usize) -> usize {
        self.count(column, |cell| Type::read(cell).is_some_and(|ty| ty.is_evident))
    }

    /// How many rows give a declared attribute its declared type.
    pub fn agreements(&self, name: usize, ty: usize) -> usize {
        let agrees = |(name, ty): &(&str, &str)| {
            let own = Name::read(name).and_then(|name| self.declared.attribute(name.text));
            own.is_some_and(|own| Type::read(ty).is_some_and(|ty| ty.notation.base.eq_ignore_ascii_case(&own.base)))
        };
        self.cells(name).zip(self.cells(ty)).filter(agrees).count()
    }

    fn distinct(&self, column: usize) -> usize {
        self.cells(column).collect::<HashSet<_>>().len()
    }

    /// How many cells name the entity or a direct supertype.
    pub fn relatives(&self, column: usize) -> usize {
        let is_relative = |name: &str| self.declared.is(name) || self.declared.has_supertype(name);
        let names_one = |owner: Owner| is_relative(owner.name) || owner.redeclarer.is_some_and(is_relative);
        self.count(column, |cell| Owner::read(cell).is_some_and(names_one))
    }

    /// The likeliest columns of names and of types, if there are such.
    pub fn detect(&self) -> Option<Columns> {
        let names: Vec<_> = self.columns().filter(|&it| self.mostly(it, |cell| Name::read(cell).is_some())).collect();
        let is_type = |cell: &str| cells::is_dash(cell) || Type::read(cell).is_some();
        let types: Vec<_> = self.columns().filter(|&it| self.mostly(it, is_type)).collect();
        let mut readings = Vec::new();
        for &name in &names {
            let (declared, distinct) = (self.declared_names(name), self.distinct(name));
            let is_other = self.evident_types(name) + self.relatives(name) > 0 && declared == 0;
            for &ty in types.iter().filter(|&&ty| ty != name) {
                let titles =
                    usize::from(self.is_titled(name, Title::Name)) + usize::from(self.is_titled(ty, Title::Type));
                let evidence = (self.agreements(name, ty), declared, self.evident_types(ty), titles, !is_other);
                readings.push((evidence, distinct, name, ty));
            }
        }
        readings.sort_by_key(|&(evidence, distinct, ..)| std::cmp::Reverse((evidence, distinct)));
        let &(evidence, distinct, name, ty) = readings.first()?;
        // Names do not repeat as types and owners do, but that tells nothing about the other column.
        let is_rival = |it: &(_, usize, usize, usize)| it.0 == evidence && (it.1 == distinct || it.2 == name);
        let is_sure = !readings[1..].iter().any(is_rival);
        let is_number = |&column: &usize| {
            self.mostly(column, |cell| Number::read(cell).is_some())
                && self.cells(column).any(|cell| Number::read(cell).is_some_and(|it| it.value.is_some()))
                // A column of cardinalities repeats its 1.
                && self.count(column, |cell| cell == "1") <= self.rows.len().div_ceil(2)
        };
        let number = self.columns().find(is_number);
        Some(Columns { number, name, ty, owner: self.owner(name, ty), is_sure })
    }

    /// The column that says which entity declares each attribute.
    pub fn owner(&self, name: usize, ty: usize) -> Option<usize> {
        let is_blank = |cell: &str| cell.is_empty() || cells::is_dash(cell);
        self.columns().filter(|&it| it != name && it != ty).find(|&column| {
            let mut own_rows = self.cells(name).zip(self.cells(column)).filter(|(name, _)| {
                let own = Name::read(name).and_then(|name| self.declared.attribute(name.text));
                own.is_some_and(|own| matches!(own.role, Role::Slot(_)))
            });
            let repeats = self.distinct(column) < self.rows.len() && self.count(column, is_blank) == 0;
            self.cells(column).all(|cell| is_blank(cell) || Owner::read(cell).is_some())
                && (self.relatives(column) > 0
                    || self.is_titled(column, Title::Owner)
                    || repeats && own_rows.next().is_none() && self.cells(column).all(|cell| cell.len() > 3))
        })
    }

    /// The column that names rules, items or attributes, in a table that only describes them.
    pub fn described(&self) -> Option<usize> {
        // A wider table that names attributes is more likely a log of changes.
        let takes_attributes = self.columns().count() <= 3;
        let is_member =
            |cell: &str| self.declared.has_member(cell) || takes_attributes && self.declared.attribute(cell).is_some();
        let counts = self.columns().map(|column| (self.count(column, is_member), std::cmp::Reverse(column)));
        counts.max().filter(|&(count, _)| count > 0 && 2 * count >= self.rows.len()).map(|(_, column)| column.0)
    }
}
