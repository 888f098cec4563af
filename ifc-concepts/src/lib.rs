//! What IFC means beyond EXPRESS, written once for all releases.
