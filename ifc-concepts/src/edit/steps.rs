//! Changes to records that exist already, which are all checked before the first is made.

use express_runtime::{Parameter, Result, UntypedKey, UntypedModel, Value, reflect};

use crate::names::ByName;

pub(super) enum Step {
    Set(UntypedKey, String, Parameter),
    /// Appends an instance to a list that lacks it.
    Push(UntypedKey, String, UntypedKey),
    /// Takes an instance from a list, however often it is there.
    Take(UntypedKey, String, UntypedKey),
    /// Removes instances that nothing else refers to by then.
    Remove(Vec<UntypedKey>),
}

impl Step {
    pub fn check(&self, model: &UntypedModel) -> Result<()> {
        match self {
            Self::Set(holder, attribute, value) => reflect::check_value(model, *holder, attribute, value),
            Self::Push(holder, attribute, member) | Self::Take(holder, attribute, member) => {
                reflect::check_value(model, *holder, attribute, &Parameter::List(vec![Parameter::Reference(*member)]))?;
                let holder = model.resolve(*holder)?;
                match holder.attribute(attribute) {
                    Ok(Value::List(_) | Value::Unset) => Ok(()),
                    // It is a list that must have a value and has none, which a first member mends.
                    Err(_)
                        if holder
                            .parameters()
                            .any(|it| it.0 == Some(attribute) && matches!(it.1, Ok(Value::Unset))) =>
                    {
                        Ok(())
                    }
                    _ => Err(holder.fault(&format!("its {attribute} is no list"))),
                }
            }
            Self::Remove(_) => Ok(()),
        }
    }

    pub fn apply(self, model: &mut UntypedModel) -> Result<()> {
        match self {
            Self::Set(holder, attribute, value) => model.set_attribute(holder, &attribute, value),
            Self::Push(holder, attribute, member) => {
                model.push_attribute(holder, &attribute, Parameter::Reference(member))
            }
            Self::Take(holder, attribute, member) => {
                while model.take_attribute(holder, &attribute, Parameter::Reference(member))? {}
                Ok(())
            }
            Self::Remove(keys) => model.remove_deep_all(keys, |_| true).map(drop),
        }
    }
}
