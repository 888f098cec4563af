#![allow(clippy::all, reason = "these programs are frozen, however the API grows")]

mod bindings;
mod compiler;
mod names;
mod saved;
#[allow(dead_code, reason = "the example `validate`, which has only to compile")]
mod validator;

mod yard {
    express_runtime::include_schema!("yard_v2");
}
