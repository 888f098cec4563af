//! What IFC's documentation says of a GlobalId, and its EXPRESS does not.

/// The type, its characters, those that may stand first, and the reason: as `express_parser::ir::Ir::note_alphabet`
/// takes them.
pub const GLOBAL_ID_ALPHABET: [&str; 4] = [
    "IfcGloballyUniqueId",
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
    "0123",
    "it is a 128-bit number written with 0-9, A-Z, a-z, _ and $, and so starts with 0, 1, 2 or 3",
];
