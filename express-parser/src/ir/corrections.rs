//! What a rule that is wrong as published was meant to say.

use super::{ExprKind, Ir, RuleId};

impl Ir {
    /// Notes a known defect, as [`note_defect`](Self::note_defect) does, that explains only some of a rule's failures:
    /// those where the rule's condition holds after these edits. With no edit it explains them all.
    ///
    /// An edit replaces some text, however the schema spaces it, or with the empty text the whole condition. In the new
    /// text, `'*.` starts a name in this schema.
    #[doc(hidden)]
    pub fn note_correction(&mut self, rule: &str, note: &str, edits: &[(&str, &str)]) {
        let Some(id) = self.rule_called(rule) else { return };
        self.rules[id].defect = Some(note.to_owned());
        self.corrections.retain(|(known, _)| *known != id);
        // The code of an entity that a model cannot have is not compiled, and nor are the functions that it calls.
        if edits.is_empty() || matches!(self[id].condition.kind, ExprKind::Unavailable(_)) {
            return;
        }
        let Some((_label, condition)) = self.text(self[id].span).split_once(':') else { return };
        let prefix = format!("'{}.", self.root().name.to_ascii_uppercase());
        let edit = |text: String, (old, new): &(&str, &str)| replaced(&text, old, &new.replace("'*.", &prefix));
        let corrected = edits.iter().fold(condition.trim_end().trim_end_matches(';').to_owned(), edit);
        self.corrections.push((id, corrected));
    }

    /// The WHERE rule named `Owner.Label`, in any letter case.
    pub(super) fn rule_called(&self, name: &str) -> Option<RuleId> {
        let label = name.rsplit('.').next()?;
        let is_it =
            |&id: &RuleId| self[id].label.eq_ignore_ascii_case(label) && self.rule_name(id).eq_ignore_ascii_case(name);
        self.rules.ids().find(is_it)
    }
}

fn replaced(text: &str, old: &str, new: &str) -> String {
    if old.is_empty() {
        return new.to_owned();
    }
    let (mut result, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        match old
            .chars()
            .try_fold(rest, |it, wanted| it.trim_start().strip_prefix(wanted))
            .filter(|_| !first.is_whitespace())
        {
            Some(after) => {
                result += new;
                rest = after;
            }
            None => {
                result.push(first);
                rest = &rest[first.len_utf8()..];
            }
        }
    }
    result
}
